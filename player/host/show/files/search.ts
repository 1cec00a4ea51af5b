/** Turns the file names in a show into locations, by looking in each folder of a search path. */
import { realpath } from 'node:fs/promises';
import { basename, delimiter, dirname, posix, resolve } from 'node:path';
import { ProblemError } from '../../../../schema/diagnostics/diagnostic.ts';
import { addressesIn, folderOf, isAddress } from '../../util/location.ts';
import { causeOf } from '../../util/problems.ts';
import type { Variables } from '../../util/variables.ts';
import { type FileType, fileTypeOf, isPicture } from './kinds.ts';
import { entriesAt, foldName, namesIn, versionOf } from './local.ts';
import { probeRemote, type RemoteFile } from './probe-remote.ts';

export interface SearchPath {
  /** The folders to search, in order. If the first is a URL then all are, and nothing on this machine is searched. */
  readonly folders: readonly string[];
  /** The values that replace `${NAME}` in a file's name. */
  readonly variables: Variables;
  /** If this is true, `locate` skips URLs. */
  readonly offline?: boolean;
}

export interface Located extends Pick<RemoteFile, 'unranged'> {
  /** The path or URL at which the file was found. Messages show this. */
  readonly location: string;
  /** The path or URL to read, which is `location` with symbolic links resolved. */
  readonly source: string;
  /** The first folder to search for the files that this file names. */
  readonly folder: string;
  /** The file's type, or null unless `location` and `source` are of the same kind and that kind is served. */
  readonly type: FileType | null;
  /** A value that changes when the file does, or null if changes cannot be detected. */
  readonly version: string | null;
}

/** This is one of a volume's files. Its name may be a patient's, so no message may quote it. */
export interface VolumePart extends Located {
  readonly type: FileType;
  readonly length: number;
}

export function isVolumePart(file: Located): file is VolumePart {
  return 'length' in file;
}

/** Builds a show's search path: its own folder, then each `<path>`, then the entries of `OSG_FILE_PATH`. */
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
  // The colons inside a URL do not separate entries.
  const entry = new RegExp(`https?://[^/${delimiter}]*(?::\\d+)?[^${delimiter}]*|[^${delimiter}]+`, 'gi');
  const shared = isAddress(showFolder) ? [] : (osgFilePath.match(entry) ?? []);
  const folders = [
    showFolder,
    ...paths.flatMap((path) => folderIn(showFolder, normalizeName(path))),
    ...shared.flatMap((path) => folderIn(process.cwd(), normalizeName(path))),
  ];
  return { folders: [...new Set(folders)], variables };
}

/**
 * Builds the search path for the names inside a model or a playlist. Like a remote show, a file that came from the
 * network may name only remote files.
 */
export function searchPathBeside(file: Located, search: SearchPath): SearchPath {
  const rest = isAddress(file.folder) ? search.folders.filter(isAddress) : search.folders;
  return { ...search, folders: [...new Set([file.folder, ...rest])] };
}

/** Finds a file. If there is none, it rejects with a `ProblemError` that lists where it searched. */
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

/**
 * Returns the locations of the pictures in a folder, or of those that match a `*` pattern, in natural order. If there
 * are none, it looks for a single file of that name, and rejects as `locate` does.
 */
export async function locateSequence(name: string, search: SearchPath): Promise<string[]> {
  for (const location of candidatesFor(name, search).filter((each) => !isAddress(each))) {
    const [folder, pattern] = basename(location).includes('*')
      ? [dirname(location), basename(location)]
      : [location, '*'];
    for await (const { path } of entriesAt(folder)) {
      const frames = (await namesIn(path)).filter(
        (each) => !each.startsWith('.') && matchesPattern(foldName(each), foldName(pattern)) && isPicture(each),
      );
      frames.sort(naturalOrder);
      if (frames.length > 0) return frames.map((each) => resolve(path, each));
    }
  }
  return [(await locate(name, search)).location];
}

let collator: Intl.Collator | undefined;

/** Compares two names so that 2 comes before 10. */
export function naturalOrder(a: string, b: string): number {
  collator ??= new Intl.Collator('en', { numeric: true });
  return collator.compare(a, b);
}

export function matchesPattern(name: string, pattern: string): boolean {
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

export function normalizeName(name: string): string {
  return name.trim().replaceAll('\\', '/');
}

/**
 * Expands the variables in a name. The result is always a local path and never a URL, because a show could otherwise
 * send the values of environment variables to a server.
 */
function localPath(folder: string, name: string, variables: Variables): string {
  return resolve(
    folder,
    normalizeName(name.replace(/\$\{([^{}]*)\}/g, (whole, variable: string) => variables[variable] ?? whole)),
  );
}

/** Returns the locations at which to look for a name, in order. */
export function candidatesFor(rawName: string, { folders, variables }: SearchPath): string[] {
  const name = normalizeName(rawName);
  if (isAddress(name)) return [name];
  // As in Present3D, the name is finally tried without its folders, because old shows and models often name folders of
  // the machine on which they were made.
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
      version: versionOf(stats),
    };
  }
  return null;
}

async function locateRemote(location: string): Promise<Located> {
  const { finalAddress, ...remote } = await probeRemote(location);
  return { ...remote, location, source: location, folder: folderOf(finalAddress) };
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
