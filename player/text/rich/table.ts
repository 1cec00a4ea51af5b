/** Sets a table, with a rule under its head and thin lines between its rows. */

import { sum } from '../../../schema/common/lists.ts';
import { plainInlines, type Table } from '../../../schema/common/rich-text.ts';
import type { Inline } from '../../../schema/show/show.ts';
import { directionOf } from './direction.ts';
import { alignedX, fill, type Laid, type Mark, moved, type Setting } from './marks.ts';
import { layOutParagraph } from './paragraph.ts';
import { spansOf } from './spans.ts';

/** These are in ems of the table's own words, except for the first. */
const [SCALE, LEADING, PADDING_X, PADDING_Y, HEAD_RULE, ROW_RULE, PICTURE_HEIGHT] = [
  0.92, 1.3, 0.6, 0.36, 0.08, 0.04, 3,
];
/** A narrow table is spread by up to this factor. */
const MAX_SPREAD = 1.4;
/** A cell that is wider than this is expected to wrap. */
const WRAPPING_WIDTH = 11;
const UNLIMITED = 1e6;

function cellOf(inlines: readonly Inline[], isHead: boolean, setting: Setting): ReturnType<typeof layOutParagraph> {
  const font = { ...setting.font, bold: isHead };
  const own = { ...setting, font, leading: LEADING, balanced: false, pictureHeight: PICTURE_HEIGHT * setting.size };
  return layOutParagraph(spansOf(inlines, own), own);
}

/** Shares the room out so that each column has at least its longest word, and the rest goes where lines would wrap. */
function columnWidths(natural: readonly number[], least: readonly number[], room: number): number[] {
  if (sum(natural) <= room) {
    const spare = Math.min(room, sum(natural) * MAX_SPREAD) - sum(natural);
    return natural.map((width) => width + spare / natural.length);
  }
  if (sum(least) >= room) return least.map((width) => (width * room) / sum(least));
  const share = (room - sum(least)) / (sum(natural) - sum(least));
  return least.map((width, column) => width + ((natural[column] ?? 0) - width) * share);
}

export function layOutTable({ rows, alignments }: Table, setting: Setting): Laid {
  const unwrapped = rows.map((row, index) =>
    row.map((cell) => cellOf(cell, index === 0, { ...setting, size: 1, width: UNLIMITED })),
  );
  const widest = (key: 'width' | 'longestWord'): number[] =>
    alignments.map(
      (_, column) => unwrapped.reduce((most, row) => Math.max(most, row[column]?.[key] ?? 0), 0) + 2 * PADDING_X,
    );
  const [natural, least] = [widest('width'), widest('longestWord')];
  const comfortable = natural.map((width, column) => Math.max(least[column] ?? 0, Math.min(width, WRAPPING_WIDTH)));
  const rigidWidth = sum(comfortable) * SCALE * setting.size;
  const size = SCALE * setting.size * Math.max(setting.minScale, Math.min(1, setting.width / rigidWidth));
  const room = setting.width / size;
  const widths = columnWidths(natural, sum(comfortable) <= room * 1.001 ? comfortable : least, room).map(
    (width) => width * size,
  );
  const width = sum(widths);
  const { rightToLeft } = directionOf((rows[0] ?? []).map(plainInlines).join(' '));

  const marks: Mark[] = [];
  let top = 0;
  for (const [index, row] of rows.entries()) {
    let [start, height] = [0, LEADING * size];
    const cells = widths.map((columnWidth, column) => {
      const padding = Math.min(PADDING_X * size, columnWidth / 4);
      const align = alignments[column] ?? (rightToLeft ? 'right' : 'left');
      const laid = cellOf(row[column] ?? [], index === 0, {
        ...setting,
        size,
        align,
        width: columnWidth - 2 * padding,
      });
      start += columnWidth;
      return { laid, x: (rightToLeft ? width - start : start - columnWidth) + padding };
    });
    // The cells' first lines share a baseline, even if one holds a tall formula.
    const baseline = Math.max(...cells.map(({ laid }) => laid.baseline));
    for (const { laid, x } of cells) {
      const drop = laid.height > 0 ? baseline - laid.baseline : 0;
      marks.push(...moved(laid.marks, x, top + PADDING_Y * size + drop));
      height = Math.max(height, drop + laid.height);
    }
    top += height + 2 * PADDING_Y * size;
    const rule = (index === 0 ? HEAD_RULE : ROW_RULE) * size;
    marks.push(fill(index === 0 ? 'accent' : 'line', 0, top - rule, width, rule));
  }
  const x = alignedX(setting, width, rightToLeft);
  return {
    marks: moved(marks, x, 0),
    height: top,
    width,
    rigidWidth,
    baseline: (PADDING_Y + 1) * size,
    tooWide: sum(least) > room * 1.001,
  };
}
