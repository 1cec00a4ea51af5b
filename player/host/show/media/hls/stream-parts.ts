/** Reads HLS playlists, and finds the playlists, segments and keys that they link to. */
import { stat } from 'node:fs/promises';
import { dirname } from 'node:path';
import { unescaped } from '../../../../../schema/text/percent-escapes.ts';
import { isAddress, resolveAddress } from '../../../util/location.ts';
import { accessRefused } from '../../files/access-refused.ts';
import { findOfKind } from '../../files/file-access.ts';
import { extensionOf } from '../../files/kinds.ts';
import { readWhole } from '../../files/read.ts';
import { readBodyStart } from '../../files/remote/body.ts';
import { fetchOk } from '../../files/remote/fetch.ts';
import { locate } from '../../files/search.ts';
import { bestVariant, isPlaylist, type Link, linksOf, type PlaylistVariables, recordedSeconds } from './playlist.ts';

export interface Playlist {
  readonly text: string;
  /** The playlist's location after redirects. Its links are relative to this. */
  readonly location: string;
  readonly inherited: PlaylistVariables;
}

const MAX_PLAYLIST_BYTES = 2 ** 24;
const KEY_BYTES = 16;
/** This is shorter than the timeout in hls.js, so that the page gets an answer before it gives up. */
export const STREAM_TIMEOUT_SECONDS = 8;

/**
 * Resolves a link in a playlist to a URL or, if the playlist is local, to a name in its folder. Returns null if a
 * remote playlist links to anything but an http(s) URL.
 */
export function targetOf(
  uri: string,
  playlistLocation: string,
): { address: string } | { name: string; folder: string } | null {
  if (!isAddress(playlistLocation))
    return isAddress(uri) ? { address: uri } : { name: uri, folder: dirname(playlistLocation) };
  const address = resolveAddress(uri, playlistLocation);
  return isAddress(address) ? { address } : null;
}

/** Returns the path of a file that a local playlist links to. Rejects with a `ProblemError`. */
export async function findLocalPart(name: string, folder: string, role: Link['role']): Promise<string> {
  const search = { folders: [folder], variables: {} };
  const find = async (each: string): Promise<string> => {
    if (isAddress(each.trim().replaceAll('\\', '/'))) throw accessRefused(each, 'it is not a file');
    if (role === 'playlist') return (await findOfKind(each, search, ['playlist'])).source;
    if (role === 'segment') return (await findOfKind(each, search, ['media', 'part'])).source;
    const { source } = await locate(each, search);
    if (['.key', '.bin'].includes(extensionOf(source)) && (await stat(source)).size === KEY_BYTES) return source;
    throw accessRefused(each, `a stream's key is a .key or .bin file of ${KEY_BYTES} bytes`);
  };
  // The standard says that a link is a URI, but packagers often write file names unescaped, so both forms are tried.
  return find(name).catch((error: unknown) => {
    const plain = unescaped(name.replace(/[?#].*/, ''));
    if (plain === name) throw error;
    return find(plain);
  });
}

/** Returns the path or address of what a playlist links to. */
export async function findPart({ uri, role }: Link, { location }: Playlist): Promise<string> {
  const target = targetOf(uri, location);
  if (!target) throw new Error(`it names ${uri}, which is not on the web`);
  return 'address' in target ? target.address : findLocalPart(target.name, target.folder, role);
}

export async function readLinkedPlaylist(link: Link, parent: Playlist): Promise<Playlist> {
  return readPlaylist(await findPart(link, parent), link.variables);
}

export async function readPlaylist(source: string, imported: PlaylistVariables = {}): Promise<Playlist> {
  const { bytes, location } = isAddress(source)
    ? await fetchPlaylist(source)
    : await readWhole(source, MAX_PLAYLIST_BYTES);
  const text = new TextDecoder().decode(bytes);
  if (!isPlaylist(text)) throw new Error('it is not an HLS playlist');
  const query = isAddress(location) ? Object.fromEntries(new URL(location).searchParams) : {};
  return { text, location, inherited: { ...query, ...imported } };
}

async function fetchPlaylist(address: string): Promise<{ bytes: Uint8Array; location: string }> {
  const response = await fetchOk(address, { signal: AbortSignal.timeout(STREAM_TIMEOUT_SECONDS * 1000) });
  const bytes = await readBodyStart(response, MAX_PLAYLIST_BYTES + 1);
  if (bytes.length > MAX_PLAYLIST_BYTES) throw new Error('the playlist is too large');
  return { bytes, location: response.address };
}

/** Returns the length of a recorded stream, or null for a live one. */
export async function streamSeconds(source: string): Promise<number | null> {
  const playlist = await readPlaylist(source);
  const variant = bestVariant(linksOf(playlist.text, playlist.inherited));
  return recordedSeconds((variant ? await readLinkedPlaylist(variant, playlist) : playlist).text);
}

/**
 * Lists the paths and addresses that a playlist on this machine links to, itself or through the playlists that it
 * lists. A link that leads nowhere is left out.
 */
export async function partsOfLocalStream(source: string, imported?: PlaylistVariables): Promise<string[]> {
  const playlist = isAddress(source) ? null : await readPlaylist(source, imported).catch(() => null);
  if (!playlist) return [];
  const parts = new Set<string>();
  for (const link of linksOf(playlist.text, playlist.inherited)) {
    const part = await findPart(link, playlist).catch(() => null);
    if (part === null || parts.has(part)) continue;
    parts.add(part);
    // Only the top playlist may list others.
    if (link.role === 'playlist' && !imported)
      for (const inner of await partsOfLocalStream(part, link.variables)) parts.add(inner);
  }
  return [...parts];
}
