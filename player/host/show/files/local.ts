import type { Stats } from 'node:fs';
import { readdir, stat } from 'node:fs/promises';
import { basename, dirname, join } from 'node:path';

export interface Entry {
  readonly path: string;
  readonly stats: Stats;
}

/** A name as it is compared when the exact one is missing. macOS writes accents apart from their letters. */
export function foldName(name: string): string {
  return name.normalize('NFC').toLowerCase();
}

export async function namesIn(folder: string): Promise<string[]> {
  return (await readdir(folder).catch(() => [])).sort();
}

/** What is at an absolute path: under that exact name first, then in other Unicode forms and letter cases. */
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
