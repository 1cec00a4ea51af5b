/** Where the links of a playlist lead, and the reading of playlists. */
import { stat } from 'node:fs/promises';
import { dirname } from 'node:path';
import { accessRefused, findOfKind } from '../files/file-access.ts';
import { extensionOf } from '../files/kinds.ts';
import { isAddress } from '../files/location.ts';
import { readWhole } from '../files/read.ts';
import { fetchRemote, statusOf } from '../files/remote.ts';
import { locate } from '../files/search.ts';
import { readBodyStart } from './byte-source.ts';
import { isPlaylist, type Link, type PlaylistVariables, recordedSeconds, rewritePlaylist } from './playlist.ts';

export interface Playlist {
  readonly text: string;
  /** After redirects: what its links are relative to. */
  readonly location: string;
  readonly inherited: PlaylistVariables;
}

const MAX_PLAYLIST_BYTES = 2 ** 24;
const KEY_BYTES = 16;
/** Shorter than hls.js's own patience, so that it hears an answer. */
export const STREAM_TIMEOUT_SECONDS = 8;

/** An address; else, for a playlist on this machine, a name in its folder; null for what it may not name. */
export function targetOf(
  uri: string,
  playlistLocation: string,
): { address: string } | { name: string; folder: string } | null {
  if (isAddress(uri)) return { address: uri };
  if (!isAddress(playlistLocation)) return { name: uri, folder: dirname(playlistLocation) };
  const address = URL.canParse(uri, playlistLocation) ? new URL(uri, playlistLocation).href : '';
  return isAddress(address) ? { address } : null;
}

/** The path of what a playlist on this machine names. Rejects with a `ProblemError`. */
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
  // By the standard it is a URI, but packagers write file names as they are.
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

/** The length of a recorded stream; null for a live one. */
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
