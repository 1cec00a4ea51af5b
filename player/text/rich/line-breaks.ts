/** Finds where a paragraph may be broken, and chooses its lines. */
import { LineBreaker } from 'linebreak';
import { graphemesOf } from '../layout.ts';

export type Range = readonly [start: number, end: number];

/** These scripts have no spaces, and only a dictionary can tell where their words end. */
const NEEDS_DICTIONARY = /[\p{sc=Thai}\p{sc=Lao}\p{sc=Khmer}\p{sc=Myanmar}]/u;
/** A line may end between any two of these, but on a slide it reads better if their words stay whole. */
const BREAKS_ANYWHERE = /[\p{sc=Han}\p{sc=Katakana}\u30fc]/u;
const WITHIN_KOREAN_WORD = /^\p{sc=Hangul}{2}$/u;
const BALANCING_TRIES = 7;
/** A word counts as short if it takes less than this share of a line. */
const RUNT_SHARE = 0.25;
/** A line may be wider than its room by this much, so that a rounding error does not break it. */
const SLACK = 1e-6;

/** Cuts a text wherever Unicode's line breaking algorithm lets a line end. Each part includes its trailing spaces. */
export function unbreakableParts(text: string): Range[] {
  const ends = new Set<number>();
  const breaker = new LineBreaker(text);
  for (let found = breaker.nextBreak(); found; found = breaker.nextBreak()) {
    const { position } = found;
    if (!WITHIN_KOREAN_WORD.test(text.slice(position - 1, position + 1))) ends.add(position);
  }
  const isBetween = (script: RegExp, at: number): boolean =>
    script.test(text[at - 1] ?? '') && script.test(text[at] ?? '');
  if (NEEDS_DICTIONARY.test(text) || BREAKS_ANYWHERE.test(text)) {
    const wordStarts = new Set(
      Array.from(new Intl.Segmenter(undefined, { granularity: 'word' }).segment(text), ({ index }) => index),
    );
    for (const start of wordStarts) if (isBetween(NEEDS_DICTIONARY, start)) ends.add(start);
    for (const end of ends) if (isBetween(BREAKS_ANYWHERE, end) && !wordStarts.has(end)) ends.delete(end);
  }
  return [...ends].sort((a, b) => a - b).map((end, index, all) => [all[index - 1] ?? 0, end]);
}

function withoutTrailingSpace(text: string, [start, end]: Range): Range {
  let last = end;
  while (last > start && /[ \n\u3000]/.test(text[last - 1] ?? '')) last--;
  return [start, last];
}

interface Part {
  readonly range: Range;
  readonly width: number;
  /** The width at the end of a line, where spaces do not count. */
  readonly inkWidth: number;
}

function greedyLines(text: string, parts: readonly Part[], room: number): Range[] {
  const lines: Range[] = [];
  let [start, used] = [0, 0];
  for (const { range, width, inkWidth } of parts) {
    if (range[0] > start && used + inkWidth > room + SLACK) {
      lines.push([start, range[0]]);
      [start, used] = [range[0], 0];
    }
    used += width;
    if (text[range[1] - 1] === '\n') {
      lines.push([start, range[1]]);
      [start, used] = [range[1], 0];
    }
  }
  return start < text.length ? [...lines, [start, text.length]] : lines;
}

/** Moves a word down to a last line that would hold only one short word. */
function withoutRunt(text: string, lines: readonly Range[], parts: readonly Part[], room: number): readonly Range[] {
  const [above, last] = lines.slice(-2);
  const [moved, lone] = parts.slice(-2);
  if (!above || !last || !moved || !lone || lone.range[0] !== last[0] || text[last[0] - 1] === '\n') return lines;
  const isWorthIt = lone.inkWidth < room * RUNT_SHARE && moved.width < room * RUNT_SHARE && moved.range[0] > above[0];
  return isWorthIt ? [...lines.slice(0, -2), [above[0], moved.range[0]], [moved.range[0], last[1]]] : lines;
}

/** Returns the lines, and the width of the longest word. A word that is wider than `room` is broken between letters. */
export function chooseLines(
  text: string,
  unbreakable: readonly Range[],
  widthOf: (range: Range) => number,
  { width: room, balanced }: { width: number; balanced: boolean },
): { lines: Range[]; longestWord: number } {
  const partOf = (range: Range): Part => ({
    range,
    width: widthOf(range),
    inkWidth: widthOf(withoutTrailingSpace(text, range)),
  });
  const words = unbreakable.map(partOf);
  const longestWord = words.reduce((most, { inkWidth }) => Math.max(most, inkWidth), 0);
  const parts = words.flatMap((word) => {
    if (word.inkWidth <= room + SLACK) return word;
    let [start] = word.range;
    return graphemesOf(text.slice(...word.range)).map(({ length }) => {
      start += length;
      return partOf([start - length, start]);
    });
  });
  let lines = greedyLines(text, parts, room);
  let [narrow, wide] = [Math.max(room / 2, longestWord), room];
  for (let tries = 0; balanced && lines.length > 1 && narrow < wide && tries < BALANCING_TRIES; tries++) {
    const middle = (narrow + wide) / 2;
    const tried = greedyLines(text, parts, middle);
    if (tried.length === lines.length) [lines, wide] = [tried, middle];
    else narrow = middle;
  }
  return { lines: withoutRunt(text, lines, parts, room).map((line) => withoutTrailingSpace(text, line)), longestWord };
}
