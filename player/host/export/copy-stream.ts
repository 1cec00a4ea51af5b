/** Copies files and HLS streams into an export, from the disk or from the network. */
import { copyFile, mkdir, writeFile } from 'node:fs/promises';
import { extname, join } from 'node:path';
import { download } from '../show/files/remote/download.ts';
import { type Link, recordedSeconds, rewritePlaylist } from '../show/media/hls/playlist.ts';
import { findPart, type Playlist, readLinkedPlaylist } from '../show/media/hls/stream-parts.ts';
import { isAddress } from '../util/location.ts';

const MAX_FILE_BYTES = 2 ** 34;
const MAX_PLAYLIST_DEPTH = 2;

export function copyFromLocation(source: string, to: string): Promise<void> {
  return isAddress(source) ? download(source, to, { maxBytes: MAX_FILE_BYTES }) : copyFile(source, to);
}

/** A new ffmpeg refuses a segment whose extension does not fit its format. Every web server takes `.bin` for plain data. */
function extensionFor({ role, uri }: Link, isFragmentedMp4: boolean): string {
  if (role !== 'segment') return role === 'key' ? '.bin' : '.m3u8';
  if (isFragmentedMp4) return '.mp4';
  return /^\.(aac|mp3|ac3|ec3|vtt)$/.exec(extname(uri.replace(/[?#].*/, '')))?.[0] ?? '.ts';
}

/**
 * Copies a recorded HLS stream into `folder`. The top playlist becomes `0.m3u8`, the other files get numbers too, and
 * every link is rewritten to point to the copy. Rejects if the stream is live.
 */
export async function copyStream(top: Playlist, folder: string): Promise<void> {
  await mkdir(folder, { recursive: true });
  const names = new Map<string, string>();

  async function copyPlaylist(playlist: Playlist, name: string, depth: number): Promise<void> {
    const { text, location, inherited } = playlist;
    if (text.includes('#EXTINF') && recordedSeconds(text) === null) throw new Error('it is live');
    if (depth > MAX_PLAYLIST_DEPTH) throw new Error('its playlists name one another');
    const isFragmentedMp4 = text.includes('#EXT-X-MAP');
    const newLinks: (Link & { name: string })[] = [];
    const rename = (link: Link): string => {
      const key = `${link.role} ${location} ${link.uri}`;
      const renamed = names.get(key) ?? `${names.size + 1}${extensionFor(link, isFragmentedMp4)}`;
      if (!names.has(key)) newLinks.push({ ...link, name: renamed });
      names.set(key, renamed);
      return renamed;
    };
    await writeFile(join(folder, name), rewritePlaylist(text, rename, inherited));
    for (const link of newLinks) {
      if (link.role === 'playlist') await copyPlaylist(await readLinkedPlaylist(link, playlist), link.name, depth + 1);
      else await copyFromLocation(await findPart(link, playlist), join(folder, link.name));
    }
  }
  await copyPlaylist(top, '0.m3u8', 1);
}
