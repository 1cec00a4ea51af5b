/** Copies files and HLS streams into an export, from the disk or from the network. */
import { copyFile, mkdir, writeFile } from 'node:fs/promises';
import { extname, join } from 'node:path';
import { download } from '../show/files/download.ts';
import { isAddress } from '../show/files/location.ts';
import { type Link, type PlaylistVariables, recordedSeconds, rewritePlaylist } from '../show/media/playlist.ts';
import { findLocalPart, readPlaylist, targetOf } from '../show/media/stream-parts.ts';

const MAX_FILE_BYTES = 2 ** 34;
const MAX_PLAYLIST_DEPTH = 2;

export async function copyFromLocation(source: string, to: string): Promise<void> {
  if (!isAddress(source)) return copyFile(source, to);
  await download(source, to, { maxBytes: MAX_FILE_BYTES, signal: new AbortController().signal, onProgress() {} });
}

/**
 * Copies a recorded HLS stream into `folder`. The top playlist becomes `0.m3u8`, the other files get numbers too, and
 * every link is rewritten to point to the copy. Rejects if the stream is live.
 */
export async function copyStream(source: string, folder: string): Promise<void> {
  await mkdir(folder, { recursive: true });
  const names = new Map<string, string>();

  async function copyPlaylist(from: string, name: string, depth: number, imported?: PlaylistVariables): Promise<void> {
    const { text, location, inherited } = await readPlaylist(from, imported);
    if (text.includes('#EXTINF') && recordedSeconds(text) === null) throw new Error('it is live');
    if (depth > MAX_PLAYLIST_DEPTH) throw new Error('its playlists name one another');
    const newLinks: (Link & { name: string })[] = [];
    const rename = (link: Link): string => {
      const key = `${location} ${link.uri}`;
      const extension = /^\.(ts|m4s|mp4|m4a|aac|mp3|vtt)$/.exec(extname(link.uri.replace(/[?#].*/, '')))?.[0] ?? '.ts';
      const renamed =
        names.get(key) ?? `${names.size + 1}${{ playlist: '.m3u8', key: '.key', segment: extension }[link.role]}`;
      if (!names.has(key)) newLinks.push({ ...link, name: renamed });
      names.set(key, renamed);
      return renamed;
    };
    await writeFile(join(folder, name), rewritePlaylist(text, rename, inherited));
    for (const link of newLinks) {
      const target = targetOf(link.uri, location);
      if (!target) throw new Error(`it names ${link.uri}`);
      const part = 'address' in target ? target.address : await findLocalPart(target.name, target.folder, link.role);
      if (link.role === 'playlist') await copyPlaylist(part, link.name, depth + 1, link.variables);
      else await copyFromLocation(part, join(folder, link.name));
    }
  }
  await copyPlaylist(source, '0.m3u8', 1);
}
