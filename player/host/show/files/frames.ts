import { lstat, realpath } from 'node:fs/promises';
import { basename, dirname, join } from 'node:path';
import { fileTypeOf } from './kinds.ts';
import { isAddress } from './location.ts';
import { type Located, locate, locateSequence, type SearchPath } from './search.ts';

const FILES_AT_ONCE = 256;

/** The pictures of a folder or a `*` pattern, in natural order. Rejects as `locate` does. */
export async function locateFrames(name: string, search: SearchPath): Promise<Located[]> {
  const places = await locateSequence(name, search);
  const [first = name] = places;
  if (isAddress(first)) return [await locate(first, search)];
  const folder = await realpath(dirname(first));

  async function frameAt(place: string): Promise<Located | null> {
    const stats = await lstat(place).catch(() => null);
    if (stats?.isSymbolicLink()) return locate(basename(place), { folders: [folder], variables: {} }).catch(() => null);
    if (!stats?.isFile()) return null;
    const version = `${stats.ino} ${stats.size} ${stats.mtimeMs} ${stats.ctimeMs}`;
    return { place, source: join(folder, basename(place)), folder, type: fileTypeOf(place), version };
  }

  const frames: Located[] = [];
  for (let from = 0; from < places.length; from += FILES_AT_ONCE) {
    const batch = await Promise.all(places.slice(from, from + FILES_AT_ONCE).map(frameAt));
    frames.push(...batch.filter((frame) => frame !== null));
  }
  return frames;
}
