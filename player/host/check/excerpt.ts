/** Quotes a line of a file for the terminal, with carets under the part that a message is about. */
import { eastAsianWidth } from 'get-east-asian-width';
import { withoutPasswords } from '../../../schema/diagnostics/passwords.ts';
import { printable } from '../util/problems.ts';
import type { Span } from './source-index.ts';

/** The widths, in terminal cells, to which a long line and the part before its carets are cut. */
const MAX_LINE_WIDTH = 100;
const MAX_LEAD_WIDTH = 60;
/** The most text that is measured, in UTF-16 units. It is more than can be shown, and saves segmenting a huge line. */
const MAX_SLICE_LENGTH = 1000;

interface Cell {
  readonly text: string;
  readonly width: number;
}

/**
 * Splits text into graphemes with their widths. A tab becomes two spaces, since the terminal's tab stops are unknown.
 */
function cellsOf(text: string): Cell[] {
  return Array.from(new Intl.Segmenter().segment(printable(text.replaceAll('\t', '  '))), ({ segment }) => {
    if (/^[\p{M}\p{Cf}]+$/u.test(segment)) return { text: segment, width: 0 };
    const isEmoji = /\p{Emoji_Presentation}|\ufe0f/u.test(segment);
    return { text: segment, width: isEmoji ? 2 : eastAsianWidth(segment.codePointAt(0) ?? 0) };
  });
}

const widthOf = (cells: readonly Cell[]): number => cells.reduce((sum, { width }) => sum + width, 0);

/** Keeps as many cells as fit, and replaces the rest with an ellipsis. */
function truncate(cells: readonly Cell[], maxWidth: number): Cell[] {
  if (widthOf(cells) <= maxWidth) return [...cells];
  let used = 1;
  const kept = cells.filter(({ width }) => {
    used += width;
    return used <= maxWidth;
  });
  return [...kept, { text: '…', width: 1 }];
}

export function excerptOf(written: string, { line, column, length }: Span): string[] {
  const text = withoutPasswords(written, true);
  const start = column - 1;
  const before = cellsOf(text.slice(Math.max(0, start - MAX_SLICE_LENGTH), start).trimStart());
  const after = cellsOf(text.slice(start, start + MAX_SLICE_LENGTH).trimEnd());
  const lead = truncate(before.reverse(), Math.max(MAX_LEAD_WIDTH, MAX_LINE_WIDTH - widthOf(after))).reverse();
  const rest = truncate(after, MAX_LINE_WIDTH - widthOf(lead));
  const marked = widthOf(cellsOf(text.slice(start, start + Math.min(length, MAX_SLICE_LENGTH))));
  const carets = '^'.repeat(Math.max(1, Math.min(marked, widthOf(rest))));
  const gutter = String(line).padStart(5);
  return [
    `${gutter} | ${[...lead, ...rest].map((cell) => cell.text).join('')}`,
    `${' '.repeat(gutter.length)} | ${' '.repeat(widthOf(lead))}${carets}`,
  ];
}
