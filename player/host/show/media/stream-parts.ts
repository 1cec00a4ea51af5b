/** Reads HLS playlists, and finds the playlists, segments and keys that they link to. */
import { stat } from 'node:fs/promises';
import { dirname } from 'node:path';
import { accessRefused } from '../files/access-refused.ts';
import { findOfKind } from '../files/file-access.ts';
import { extensionOf } from '../files/kinds.ts';
import { isAddress } from '../files/location.ts';
import { readWhole } from '../files/read.ts';
import { fetchRemote, statusOf } from '../files/remote.ts';
import { locate } from '../files/search.ts';
import { readBodyStart } from './byte-source.ts';
import { isPlaylist, type Link, type PlaylistVariables, recordedSeconds, rewritePlaylist } from './playlist.ts';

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
  if (isAddress(uri)) return { address: uri };
  if (!isAddress(playlistLocation)) return { name: uri, folder: dirname(playlistLocation) };
  const address = URL.canParse(uri, playlistLocation) ? new URL(uri, playlistLocation).href : '';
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

function unescaped(text: string): string {
  try {
    return decodeURIComponent(text);
  } catch {
    return text;
  }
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
  const response = await fetchRemote(address, { signal: AbortSignal.timeout(STREAM_TIMEOUT_SECONDS * 1000) });
  const bytes = await readBodyStart(response, MAX_PLAYLIST_BYTES + 1);
  if (!response.ok) throw new Error(statusOf(response));
  if (bytes.length > MAX_PLAYLIST_BYTES) throw new Error('the playlist is too large');
  return { bytes, location: response.url };
}

/** Returns the length of a recorded stream, or null for a live one. */
export async function streamSeconds(source: string): Promise<number | null> {
  const { text, location, inherited } = await readPlaylist(source);
  const links: Link[] = [];
  rewritePlaylist(text, (link) => String(links.push(link)), inherited);
  const variant = links.find(({ role }) => role === 'playlist');
  const target = variant && targetOf(variant.uri, location);
  if (!target) return recordedSeconds(text);
  const variantSource =
    'address' in target ? target.address : await findLocalPart(target.name, target.folder, 'playlist');
  return recordedSeconds((await readPlaylist(variantSource, variant.variables)).text);
}
