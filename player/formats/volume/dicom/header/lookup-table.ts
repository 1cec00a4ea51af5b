/** Reads the tables that turn stored values into colours or into measured values. */
import type { Attributes } from './attributes.ts';

const MOST_ENTRIES = 0x10000;
const [DISCRETE, LINEAR, INDIRECT] = [0, 1, 2];

export interface LookupTable {
  /** This is the stored value of the first entry. */
  readonly first: number;
  readonly entries: Uint16Array;
}

export const signed16 = (bits: number): number => (bits << 16) >> 16;

/** Values beyond either end of the table take the entry at that end. */
export function lookUp({ first, entries }: LookupTable, value: number): number {
  return entries[Math.min(entries.length - 1, Math.max(0, value - first))] as number;
}

/** Expands a palette that is stored as lists, ramps and repeats of earlier segments (PS3.3 C.7.9.2). */
function expandSegments(words: readonly number[]): number[] {
  const entries: number[] = [];
  const expand = (start: number, count: number, mayRepeat: boolean): void => {
    for (let at = start, done = 0; done < count && entries.length < MOST_ENTRIES; done++) {
      const [kind, length = 0, end = 0, high = 0] = words.slice(at, at + 4);
      const last = entries.at(-1) ?? 0;
      if (length === 0) return;
      if (kind === DISCRETE) for (const word of words.slice(at + 2, at + 2 + length)) entries.push(word);
      else if (kind === LINEAR)
        for (let step = 1; step <= length; step++) entries.push(Math.round(last + ((end - last) * step) / length));
      else if (kind === INDIRECT && mayRepeat) expand((high * 0x10000 + end) / 2, length, false);
      else return;
      at += kind === DISCRETE ? 2 + length : 2 + kind;
    }
  };
  expand(0, words.length, true);
  return entries;
}

function tableOf([count, first = 0]: readonly number[], words: readonly number[], signed: boolean): LookupTable | null {
  if (count === undefined || words.length === 0) return null;
  const length = count || MOST_ENTRIES;
  // Entries of 8 bits may be packed two to a word.
  const isPacked = words.length < length && words.length === Math.ceil(length / 2);
  const entries = isPacked ? words.flatMap((word) => [word & 0xff, word >> 8]) : words;
  return { first: signed ? signed16(first) : first, entries: Uint16Array.from(entries.slice(0, length)) };
}

export function modalityTableOf(attributes: Attributes, signed: boolean): LookupTable | null {
  const [item] = attributes.items('modalityTables');
  return item ? tableOf(item.numbers('tableDescriptor'), item.numbers('tableData'), signed) : null;
}

/** Returns the tables of red, green and blue with entries of 8 bits, or null if one is missing. */
export function paletteOf(attributes: Attributes, signed: boolean): LookupTable[] | null {
  const tables = (['red', 'green', 'blue'] as const).flatMap((color) => {
    const plain = attributes.numbers(`${color}Data`);
    const words = plain.length > 0 ? plain : expandSegments(attributes.numbers(`${color}Segments`));
    return tableOf(attributes.numbers(`${color}Descriptor`), words, signed) ?? [];
  });
  if (tables.length < 3) return null;
  // The entries themselves tell their depth, because descriptors often give the wrong one.
  const isDeep = tables.some(({ entries }) => entries.some((entry) => entry > 0xff));
  return isDeep ? tables.map(({ first, entries }) => ({ first, entries: entries.map((entry) => entry >> 8) })) : tables;
}
