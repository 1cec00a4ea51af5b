/** Where a show's files are looked for. */
import { realpath } from 'node:fs/promises';
import { basename, delimiter, dirname, posix, resolve } from 'node:path';
import { ProblemError } from '../../../../schema/diagnostics/diagnostic.ts';
import { causeOf } from '../../util/problems.ts';
import type { Variables } from '../../util/variables.ts';
import { type FileType, fileTypeOf, fileTypeOfContent, isPicture } from './kinds.ts';
import { entriesAt, foldName, namesIn } from './local.ts';
import { addressesIn, folderOf, isAddress } from './location.ts';
import { probeRemote } from './remote.ts';

export interface SearchPath {
  /** In order. When the first is an address, so are all, and nothing on this machine is looked at. */
  readonly folders: readonly string[];
  /** For `${NAME}`. */
  readonly variables: Variables;
  /** No address is asked. */
  readonly offline?: boolean;
}

export interface Located {
  /** As found, for messages. */
  readonly location: string;
  /** What to read: `place` after symbolic links. */
  readonly source: string;
  /** Where the files that it names are looked for first. */
  readonly folder: string;
  /** Null unless both `place` and `source` are of a kind that is served. */
  readonly type: FileType | null;
  /** Changes when the file does; null when that cannot be told. */
  readonly version: string | null;
}

/** Beside the show, then in each `<path>`, then along `OSG_FILE_PATH`. */
export function searchPathOf(
  showLocation: string,
  paths: readonly string[],
  variables: Variables,
  osgFilePath = '',
): SearchPath {
  const showFolder = folderOf(showLocation);
  const asFolder = (address: string): string => (address.endsWith('/') ? address : `${address}/`);
  const folderIn = (base: string, path: string): string[] => {
    if (isAddress(path)) return [asFolder(path)];
    return isAddress(base) ? addressesIn(base, asFolder(path)).slice(0, 1) : [localPath(base, path, variables)];
  };
  // The colons of an address do not end an entry.
  const entry = new RegExp(`https?://[^/${delimiter}]*(?::\\d+)?[^${delimiter}]*|[^${delimiter}]+`, 'gi');
  const shared = isAddress(showFolder) ? [] : (osgFilePath.match(entry) ?? []);
  const folders = [
    showFolder,
    ...paths.flatMap((path) => folderIn(showFolder, normalizeName(path))),
    ...shared.flatMap((path) => folderIn(process.cwd(), normalizeName(path))),
  ];
  return { folders: [...new Set(folders)], variables };
}

/** For the names in a model or a playlist. One that came from the network gets no further than a remote show. */
export function searchPathBeside(file: Located, search: SearchPath): SearchPath {
  const rest = isAddress(file.folder) ? search.folders.filter(isAddress) : search.folders;
  return { ...search, folders: [...new Set([file.folder, ...rest])] };
}

/** Rejects with a `ProblemError` that lists the places searched. */
export async function locate(name: string, search: SearchPath): Promise<Located> {
  const failures = new Map<string, string>();
  for (const location of candidatesFor(name, search)) {
    if (search.offline && isAddress(location)) continue;
    try {
      const found = await (isAddress(location) ? locateRemote(location) : locateLocal(location));
      if (found) return found;
    } catch (error) {
      failures.set(location, causeOf(error));
    }
  }
  throw notFound(name, search, failures);
}

/** The pictures of a folder or a `*` pattern, in natural order. Rejects as `locate` does. */
export async function locateSequence(name: string, search: SearchPath): Promise<string[]> {
  for (const location of candidatesFor(name, search).filter((each) => !isAddress(each))) {
    const [folder, pattern] = basename(location).includes('*')
      ? [dirname(location), basename(location)]
      : [location, '*'];
    for await (const { path } of entriesAt(folder)) {
      const frames = (await namesIn(path)).filter(
        (each) => !each.startsWith('.') && matchesPattern(foldName(each), foldName(pattern)) && isPicture(each),
      );
      frames.sort(new Intl.Collator('en', { numeric: true }).compare);
      if (frames.length > 0) return frames.map((each) => resolve(path, each));
    }
  }
  return [(await locate(name, search)).location];
}

function matchesPattern(name: string, pattern: string): boolean {
  const [head = '', ...rest] = pattern.split('*');
  const tail = rest.pop() ?? '';
  let from = head.length;
  for (const part of rest) {
    const index = name.indexOf(part, from);
    if (index < 0) return false;
    from = index + part.length;
  }
  return name.startsWith(head) && name.slice(from).endsWith(tail);
}

function normalizeName(name: string): string {
  return name.trim().replaceAll('\\', '/');
}

/** Always a path, whatever the variables hold: else a show could send them to a server. */
function localPath(folder: string, name: string, variables: Variables): string {
  return resolve(
    folder,
    normalizeName(name.replace(/\$\{([^{}]*)\}/g, (whole, variable: string) => variables[variable] ?? whole)),
  );
}

/** The places in which a name is looked for, in order. */
export function candidatesFor(rawName: string, { folders, variables }: SearchPath): string[] {
  const name = normalizeName(rawName);
  if (isAddress(name)) return [name];
  // Last, as in Present3D, the bare name: old shows and models name folders of the machine that made them.
  const locations = [name, posix.basename(name)].flatMap((each) =>
    folders.flatMap((folder) => (isAddress(folder) ? addressesIn(folder, each) : localPath(folder, each, variables))),
  );
  return [...new Set(locations)];
}

async function locateLocal(candidate: string): Promise<Located | null> {
  for await (const { path: location, stats } of entriesAt(candidate)) {
    if (!stats.isFile()) continue;
    const source = await realpath(location);
    const type = fileTypeOf(location);
    return {
      location,
      source,
      folder: await realpath(dirname(location)),
      type: type?.kind === fileTypeOf(source)?.kind ? type : null,
      version: `${stats.ino} ${stats.size} ${stats.mtimeMs} ${stats.ctimeMs}`,
    };
  }
  return null;
}

async function locateRemote(location: string): Promise<Located> {
  const { finalAddress, contentType, version } = await probeRemote(location);
  const type = fileTypeOf(location) ?? fileTypeOfContent(contentType);
  return { location, source: location, folder: folderOf(finalAddress), type, version };
}

function notFound(name: string, search: SearchPath, failures: ReadonlyMap<string, string>): ProblemError {
  const local = candidatesFor(name, search).filter((location) => !isAddress(location));
  const locations = [
    ...new Set(local.map(dirname)),
    ...[...failures].map(([location, cause]) => `${location} (${cause})`),
  ];
  return new ProblemError(
    'file-not-found',
    `Cannot find "${name.trim()}". Searched: ${locations.join(', ')}`,
    'Correct the name, put the file beside the show, or name its folder in a <path> tag.',
  );
}
