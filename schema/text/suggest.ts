import { plainName } from './spelling.ts';

/** Longer words are not compared, so that the work stays small whatever a file holds. */
const LONGEST_WORD = 100;

/** Returns the candidate that `typed` is most likely a typo for, or undefined if none is near enough to suggest. */
export function nearestWord(typed: string, candidates: Iterable<string>): string | undefined {
  if (typed.length > LONGEST_WORD) return undefined;
  const plain = plainName(typed);
  const mostSlips = Math.min(3, Math.floor((plain.length + 1) / 3));
  let nearest: string | undefined;
  let least = Number.POSITIVE_INFINITY;
  for (const candidate of candidates) {
    const other = plainName(candidate);
    const slips = Math.abs(other.length - plain.length) > mostSlips ? mostSlips + 1 : editDistance(plain, other);
    const cost = slips <= mostSlips ? slips : isShortFor(plain, other) ? mostSlips + other.length : least;
    if (cost < least && candidate !== typed) [nearest, least] = [candidate, cost];
  }
  return nearest;
}

/**
 * Whether `short` abbreviates `word`, as `pos` does `position`, `size` does `character_size`, and `img` does `image`.
 */
function isShortFor(short: string, word: string): boolean {
  if (short.length < 3) return false;
  return word.startsWith(short) || (short.length > 3 && word.endsWith(short)) || skeletonOf(word) === short;
}

function skeletonOf(word: string): string {
  return word.charAt(0) + word.slice(1).replace(/[aeiou]/g, '');
}

/**
 * Counts the letters that must be added, dropped, changed or swapped with a neighbour to turn one word into the other.
 */
function editDistance(a: string, b: string): number {
  let beforeLast: number[] = [];
  let last = Array.from({ length: b.length + 1 }, (_, index) => index);
  for (let i = 1; i <= a.length; i++) {
    const row = [i];
    for (let j = 1; j <= b.length; j++) {
      const changed = (last[j - 1] ?? 0) + (a[i - 1] === b[j - 1] ? 0 : 1);
      const isSwap = i > 1 && j > 1 && a[i - 1] === b[j - 2] && a[i - 2] === b[j - 1];
      const swapped = isSwap ? (beforeLast[j - 2] ?? 0) + 1 : changed;
      row.push(Math.min(changed, swapped, (last[j] ?? 0) + 1, (row[j - 1] ?? 0) + 1));
    }
    [beforeLast, last] = [last, row];
  }
  return last[b.length] ?? 0;
}
