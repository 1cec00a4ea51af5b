/** Finds files on this machine even if their names differ in letter case or Unicode form from those in the show. */
import type { Stats } from 'node:fs';
import { readdir, stat } from 'node:fs/promises';
import { basename, dirname, join } from 'node:path';

export interface Entry {
  readonly path: string;
  readonly stats: Stats;
}

/**
 * Returns the form in which names are compared when the exact name is missing. It normalises Unicode as well as case,
 * because macOS stores accents separately from their letters.
 */
export function foldName(name: string): string {
  return name.normalize('NFC').toLowerCase();
}

/** Returns a text that changes when the file does. */
export function versionOf({ ino, size, mtimeMs, ctimeMs }: Stats): string {
  return `${ino} ${size} ${mtimeMs} ${ctimeMs}`;
}

/** Returns the sorted names in a folder, or none if the folder cannot be read. */
export async function namesIn(folder: string): Promise<string[]> {
  return (await readdir(folder).catch(() => [])).sort();
}

/**
 * Yields each file or folder that an absolute path may mean: first the exact match, then those that differ in Unicode
 * form, then those that differ in letter case.
 */
export async function* entriesAt(path: string): AsyncGenerator<Entry> {
  const exact = await entryAt(path);
  if (exact) yield exact;
  if (dirname(path) === path) return;
  const name = basename(path);
  const otherCase = (each: string): number => Number(each.normalize('NFC') !== name.normalize('NFC'));
  for await (const parent of entriesAt(dirname(path))) {
    const matches = (await namesIn(parent.path)).filter((each) => foldName(each) === foldName(name));
    for (const each of matches.sort((a, b) => otherCase(a) - otherCase(b))) {
      const entry = await entryAt(join(parent.path, each));
      if (entry && entry.path !== path) yield entry;
    }
  }
}

async function entryAt(path: string): Promise<Entry | null> {
  const stats = await stat(path).catch(() => null);
  return stats && { path, stats };
}
