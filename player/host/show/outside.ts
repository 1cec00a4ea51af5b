/** Tells which of a show's files lie outside its folder. A stranger's show could name the user's own files so. */
import { isAbsolute, relative, sep } from 'node:path';
import { folderOf, isAddress } from '../util/location.ts';
import type { AccessibleFile } from './files/file-access.ts';
import { partsOfLocalStream } from './media/hls/stream-parts.ts';

/** Returns the sources of those files, and of the parts of the playlists among them, that lie outside. Each comes once. */
export async function outsideSources(files: Iterable<AccessibleFile>, showLocation: string): Promise<string[]> {
  const sources = new Set<string>();
  for (const { source, type } of files) {
    if (sources.has(source)) continue;
    sources.add(source);
    if (type.kind === 'playlist') for (const part of await partsOfLocalStream(source)) sources.add(part);
  }
  return [...sources].filter((source) => isOutside(source, showLocation));
}

/** Both locations must have their symbolic links resolved. For a show on this machine, every address is outside. */
function isOutside(source: string, showLocation: string): boolean {
  const folder = folderOf(showLocation);
  if (isAddress(source) !== isAddress(folder)) return true;
  if (isAddress(source)) return !withoutSecrets(source).startsWith(withoutSecrets(folder));
  const path = relative(folder, source);
  return path.split(sep)[0] === '..' || isAbsolute(path);
}

/** Returns an address without its user, password, query and fragment. A path is returned as it is. */
function withoutSecrets(location: string): string {
  if (!isAddress(location)) return location;
  const { origin, pathname } = new URL(location);
  return origin + pathname;
}

const MAX_NAMES_PER_FOLDER = 8;

/** Lists files in a few lines. A folder from which many come gets one line, with their number and the first names. */
export function describeFiles(sources: readonly string[]): string[] {
  const byFolder = new Map<string, string[]>();
  for (const source of new Set(sources.map(withoutSecrets))) {
    const files = byFolder.get(folderOf(source)) ?? [];
    files.push(source);
    byFolder.set(folderOf(source), files);
  }
  return [...byFolder].flatMap(([folder, files]) => {
    if (files.length <= MAX_NAMES_PER_FOLDER) return files;
    const names = files.slice(0, MAX_NAMES_PER_FOLDER).map((file) => file.split(/[/\\]/).at(-1));
    return `${files.length} files in ${folder} (${names.join(', ')}, …)`;
  });
}
