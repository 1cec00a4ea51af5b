import { lstat, realpath } from 'node:fs/promises';
import { basename, dirname, join } from 'node:path';
import { isAddress } from '../../util/location.ts';
import { fileTypeOf } from './kinds.ts';
import { versionOf } from './local.ts';
import { type Located, locate, locateSequence, type SearchPath } from './search.ts';

const FILES_AT_ONCE = 256;

/**
 * Finds the pictures in a folder, or those that match a `*` pattern, in natural order (2 before 10). Rejects as
 * `locate` does.
 */
export async function locateFrames(name: string, search: SearchPath): Promise<Located[]> {
  const locations = await locateSequence(name, search);
  const [first = name] = locations;
  if (isAddress(first)) return [await locate(first, search)];
  const folder = await realpath(dirname(first));

  async function frameAt(location: string): Promise<Located | null> {
    const stats = await lstat(location).catch(() => null);
    if (stats?.isSymbolicLink())
      return locate(basename(location), { folders: [folder], variables: {} }).catch(() => null);
    if (!stats?.isFile()) return null;
    const version = versionOf(stats);
    return { location, source: join(folder, basename(location)), folder, type: fileTypeOf(location), version };
  }

  const frames: Located[] = [];
  for (let from = 0; from < locations.length; from += FILES_AT_ONCE) {
    const batch = await Promise.all(locations.slice(from, from + FILES_AT_ONCE).map(frameAt));
    frames.push(...batch.filter((frame) => frame !== null));
  }
  return frames;
}
