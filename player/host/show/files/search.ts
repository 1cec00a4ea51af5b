/** Where a show's files are looked for. */
import { realpath } from 'node:fs/promises';
import { basename, delimiter, dirname, posix, resolve } from 'node:path';
import { ProblemError } from '../../../../schema/diagnostics/diagnostic.ts';
import { causeOf } from '../../util/problems.ts';
import type { Variables } from '../../util/variables.ts';
import { type FileType, fileTypeOf, fileTypeOfContent, isPicture } from './kinds.ts';
import { entriesAt, folded, namesIn } from './local.ts';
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
  readonly place: string;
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
  showPlace: string,
  paths: readonly string[],
  variables: Variables,
  osgFilePath = '',
): SearchPath {
  const home = folderOf(showPlace);
  const asFolder = (address: string): string => (address.endsWith('/') ? address : `${address}/`);
  const folderIn = (base: string, path: string): string[] => {
    if (isAddress(path)) return [asFolder(path)];
    return isAddress(base) ? addressesIn(base, asFolder(path)).slice(0, 1) : [localPath(base, path, variables)];
  };
  // The colons of an address do not end an entry.
  const entry = new RegExp(`https?://[^/${delimiter}]*(?::\\d+)?[^${delimiter}]*|[^${delimiter}]+`, 'gi');
  const shared = isAddress(home) ? [] : (osgFilePath.match(entry) ?? []);
  const folders = [
    home,
    ...paths.flatMap((path) => folderIn(home, tidy(path))),
    ...shared.flatMap((path) => folderIn(process.cwd(), tidy(path))),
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
  for (const place of candidatesFor(name, search)) {
    if (search.offline && isAddress(place)) continue;
    try {
      const found = await (isAddress(place) ? locateRemote(place) : locateLocal(place));
      if (found) return found;
    } catch (error) {
      failures.set(place, causeOf(error));
    }
  }
  throw notFound(name, search, failures);
}

/** The pictures of a folder or a `*` pattern, in natural order. Rejects as `locate` does. */
export async function locateSequence(name: string, search: SearchPath): Promise<string[]> {
  for (const place of candidatesFor(name, search).filter((each) => !isAddress(each))) {
    const [folder, pattern] = basename(place).includes('*') ? [dirname(place), basename(place)] : [place, '*'];
    for await (const { path } of entriesAt(folder)) {
      const frames = (await namesIn(path)).filter(
        (each) => !each.startsWith('.') && fitsPattern(folded(each), folded(pattern)) && isPicture(each),
      );
      frames.sort(new Intl.Collator('en', { numeric: true }).compare);
      if (frames.length > 0) return frames.map((each) => resolve(path, each));
    }
  }
  return [(await locate(name, search)).place];
}

function fitsPattern(name: string, pattern: string): boolean {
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

function tidy(name: string): string {
  return name.trim().replaceAll('\\', '/');
}

/** Always a path, whatever the variables hold: else a show could send them to a server. */
function localPath(folder: string, name: string, variables: Variables): string {
  return resolve(
    folder,
    tidy(name.replace(/\$\{([^{}]*)\}/g, (whole, variable: string) => variables[variable] ?? whole)),
  );
}

/** The places in which a name is looked for, in order. */
export function candidatesFor(typed: string, { folders, variables }: SearchPath): string[] {
  const name = tidy(typed);
  if (isAddress(name)) return [name];
  // Last, as in Present3D, the bare name: old shows and models name folders of the machine that made them.
  const places = [name, posix.basename(name)].flatMap((each) =>
    folders.flatMap((folder) => (isAddress(folder) ? addressesIn(folder, each) : localPath(folder, each, variables))),
  );
  return [...new Set(places)];
}

async function locateLocal(candidate: string): Promise<Located | null> {
  for await (const { path: place, stats } of entriesAt(candidate)) {
    if (!stats.isFile()) continue;
    const source = await realpath(place);
    const type = fileTypeOf(place);
    return {
      place,
      source,
      folder: await realpath(dirname(place)),
      type: type?.kind === fileTypeOf(source)?.kind ? type : null,
      version: `${stats.ino} ${stats.size} ${stats.mtimeMs} ${stats.ctimeMs}`,
    };
  }
  return null;
}

async function locateRemote(place: string): Promise<Located> {
  const { finalAddress, contentType, version } = await probeRemote(place);
  const type = fileTypeOf(place) ?? fileTypeOfContent(contentType);
  return { place, source: place, folder: folderOf(finalAddress), type, version };
}

function notFound(name: string, search: SearchPath, failures: ReadonlyMap<string, string>): ProblemError {
  const local = candidatesFor(name, search).filter((place) => !isAddress(place));
  const places = [...new Set(local.map(dirname)), ...[...failures].map(([place, cause]) => `${place} (${cause})`)];
  return new ProblemError(
    'file-not-found',
    `Cannot find "${name.trim()}". Searched: ${places.join(', ')}`,
    'Correct the name, put the file beside the show, or name its folder in a <path> tag.',
  );
}
