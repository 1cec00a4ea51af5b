/** A line of a file, with carets under a stretch of it. */
import { eastAsianWidth } from 'get-east-asian-width';
import { printable } from '../util/problems.ts';
import type { Span } from './typed-show.ts';

/** In terminal cells. */
const WIDEST_LINE = 100;
const WIDEST_LEAD = 60;
/** In UTF-16 units: more than ever fits, so that a line of megabytes is not segmented. */
const LOOKED_AT = 1000;

interface Cell {
  readonly text: string;
  readonly width: number;
}

/** A tab is shown as spaces, since where a terminal stops it is not known. */
function cellsOf(text: string): Cell[] {
  return Array.from(new Intl.Segmenter().segment(printable(text.replaceAll('\t', '  '))), ({ segment }) => {
    if (/^[\p{M}\p{Cf}]+$/u.test(segment)) return { text: segment, width: 0 };
    const isEmoji = /\p{Emoji_Presentation}|\ufe0f/u.test(segment);
    return { text: segment, width: isEmoji ? 2 : eastAsianWidth(segment.codePointAt(0) ?? 0) };
  });
}

const widthOf = (cells: readonly Cell[]): number => cells.reduce((sum, { width }) => sum + width, 0);

/** As many as fit, and an ellipsis in place of the rest. */
function fitted(cells: readonly Cell[], room: number): Cell[] {
  if (widthOf(cells) <= room) return [...cells];
  let used = 1;
  const kept = cells.filter(({ width }) => {
    used += width;
    return used <= room;
  });
  return [...kept, { text: '…', width: 1 }];
}

export function excerptOf(text: string, { line, column, length }: Span): string[] {
  const start = column - 1;
  const before = cellsOf(text.slice(Math.max(0, start - LOOKED_AT), start).trimStart());
  const after = cellsOf(text.slice(start, start + LOOKED_AT).trimEnd());
  const lead = fitted(before.reverse(), Math.max(WIDEST_LEAD, WIDEST_LINE - widthOf(after))).reverse();
  const rest = fitted(after, WIDEST_LINE - widthOf(lead));
  const marked = widthOf(cellsOf(text.slice(start, start + Math.min(length, LOOKED_AT))));
  const carets = '^'.repeat(Math.max(1, Math.min(marked, widthOf(rest))));
  const gutter = String(line).padStart(5);
  return [
    `${gutter} | ${[...lead, ...rest].map((cell) => cell.text).join('')}`,
    `${' '.repeat(gutter.length)} | ${' '.repeat(widthOf(lead))}${carets}`,
  ];
}
