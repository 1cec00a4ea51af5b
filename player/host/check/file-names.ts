/** Suggests corrections for mistyped file names. */
import { stat } from 'node:fs/promises';
import { join, parse, resolve } from 'node:path';
import { nearestWord } from '../../../schema/text/suggest.ts';
import { fileTypeOf } from '../show/files/kinds.ts';
import { foldName, namesIn } from '../show/files/local.ts';
import type { Located, SearchPath } from '../show/files/search.ts';
import { isAddress } from '../util/location.ts';

/** Splits a path so that the names are at the even indices, with the original separators between them. */
const partsOf = (name: string): string[] => name.split(/([\\/])/);

/**
 * Returns the name in the letter case that it has on disk, or undefined if that is how it was typed. It lists each
 * folder, because `stat` ignores case on some file systems.
 */
export async function nameInTrueCase(name: string, { location }: Located): Promise<string | undefined> {
  if (isAddress(location)) return undefined;
  const parts = partsOf(name);
  let path = location;
  for (let index = parts.length - 1; index >= 0; index -= 2) {
    const typed = (parts[index] ?? '').normalize();
    const { dir, base } = parse(path);
    if (foldName(typed) !== foldName(base)) break;
    const matches = (await namesIn(dir)).filter((each) => foldName(each) === foldName(base));
    const actual = (matches.includes(base) ? base : (matches[0] ?? base)).normalize();
    if (actual !== typed) parts[index] = actual;
    path = dir;
  }
  return parts.join('') === name ? undefined : parts.join('');
}

/** Names are compared without their extensions, so that a long extension does not make two short names seem alike. */
function nearestFile(typed: string, names: readonly string[]): string | undefined {
  const { name: stem, ext } = parse(typed);
  const kind = fileTypeOf(typed)?.kind;
  const usable = names.filter((each) => (kind ? fileTypeOf(each)?.kind === kind : fileTypeOf(each)));
  const stems = usable.map((each) => parse(each).name);
  const nearest = stems.find((each) => foldName(each) === foldName(stem)) ?? nearestWord(stem, stems);
  const matches = usable.filter((each) => parse(each).name === nearest);
  return matches.find((each) => parse(each).ext === ext) ?? matches[0];
}

async function foldersIn(folder: string): Promise<string[]> {
  const names = (await namesIn(folder)).filter((name) => !name.startsWith('.'));
  const found = await Promise.all(names.map((name) => stat(join(folder, name)).catch(() => null)));
  return names.filter((_, index) => found[index]?.isDirectory());
}

async function correctNameIn(folder: string, name: string, isFolder: boolean): Promise<string | undefined> {
  const parts = partsOf(name);
  let path = folder;
  for (let index = 0; index < parts.length; index += 2) {
    const typed = parts[index] ?? '';
    if (['', '.', '..'].includes(typed) || typed.includes('*')) {
      path = resolve(path, index === 0 && typed === '' ? '/' : typed);
      continue;
    }
    const isFile = index === parts.length - 1 && !isFolder;
    const names = await (isFile ? namesIn : foldersIn)(path);
    const nearest = names.includes(typed) ? typed : (isFile ? nearestFile : nearestWord)(typed, names);
    if (nearest === undefined) return undefined;
    parts[index] = nearest;
    path = join(path, nearest);
  }
  return parts.join('') === name ? undefined : parts.join('');
}

/**
 * Suggests an existing file for a name that was not found. It is either a file with a similar spelling, or one with the
 * same name in a subfolder of the show's folder.
 */
export async function suggestFileName(name: string, search: SearchPath, isFolder = false): Promise<string | undefined> {
  if (isAddress(name)) return undefined;
  const folders = search.folders.filter((folder) => !isAddress(folder));
  for (const folder of folders) {
    const corrected = await correctNameIn(folder, name, isFolder);
    if (corrected) return corrected;
  }
  const [showFolder] = folders;
  if (showFolder === undefined) return undefined;
  const baseName = foldName(partsOf(name).at(-1) ?? '');
  for (const inner of await foldersIn(showFolder)) {
    const same = (await namesIn(join(showFolder, inner))).find((each) => foldName(each) === baseName);
    if (same && `${inner}/${same}` !== name) return `${inner}/${same}`;
  }
  return undefined;
}
