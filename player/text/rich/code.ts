/** Sets a block of code on a panel. */

import { sum } from '../../../schema/common/lists.ts';
import type { Code } from '../../../schema/common/rich-text.ts';
import type { CodeToken } from '../../protocol/media/typeset.ts';
import { graphemesOf } from '../layout.ts';
import { fill, type Laid, type Mark, type Setting } from './marks.ts';
import { codePiece } from './pieces.ts';
import { CODE_FONT, wordsMark } from './spans.ts';

/** These are in ems of the code itself, except for the first. */
const [SCALE, LEADING, PADDING_X, PADDING_Y, RADIUS, STRESS_BAR] = [0.8, 1.5, 1, 0.8, 0.45, 0.18];
const TAB_COLUMNS = 4;

function withoutTabs(tokens: readonly CodeToken[]): CodeToken[] {
  let column = 0;
  return tokens.map(({ text, role }) => ({
    role,
    text: text.replace(/\t|[^\t]+/g, (part) => {
      const shown = part === '\t' ? ' '.repeat(TAB_COLUMNS - (column % TAB_COLUMNS)) : part;
      column += shown.length;
      return shown;
    }),
  }));
}

/** Cuts a line that is too long into rows, between any two characters. */
function rowsOf(tokens: readonly CodeToken[], room: number, widthOf: (text: string) => number): CodeToken[][] {
  const rows: CodeToken[][] = [[]];
  let used = 0;
  for (const token of tokens) {
    for (const text of used + widthOf(token.text) > room ? graphemesOf(token.text) : [token.text]) {
      if (used > 0 && used + widthOf(text) > room) {
        rows.push([]);
        used = 0;
      }
      rows.at(-1)?.push({ ...token, text });
      used += widthOf(text);
    }
  }
  return rows;
}

export function layOutCode(code: Code, setting: Setting): Laid {
  const { measurer, width, minScale } = setting;
  const plain = (): CodeToken[][] => code.text.split('\n').map((text) => [{ text, role: 'plain' }]);
  const lines = (measurer.typeset(codePiece(code))?.lines ?? plain()).map(withoutTabs);
  const widthOf = (text: string): number => measurer.advance(text, CODE_FONT);
  const longest = lines.reduce((most, line) => Math.max(most, sum(line.map(({ text }) => widthOf(text)))), 0);
  const rigidWidth = (longest + 2 * PADDING_X) * SCALE * setting.size;
  const tooWide = rigidWidth * minScale > width;
  const size = SCALE * setting.size * Math.max(minScale, Math.min(1, width / rigidWidth));

  const marks: Mark[] = [];
  let top = PADDING_Y * size;
  for (const [index, line] of lines.entries()) {
    const rows = tooWide ? rowsOf(line, width / size - 2 * PADDING_X, widthOf) : [line];
    if (code.stressed.some(([first, last]) => first <= index + 1 && index + 1 <= last)) {
      const height = rows.length * LEADING * size;
      marks.push(fill('stress', 0, top, width, height), fill('accent', 0, top, STRESS_BAR * size, height));
    }
    for (const row of rows) {
      const [left, y] = [PADDING_X * size, top + (LEADING / 2 + 0.36) * size];
      let x = left;
      for (const { text, role } of row) {
        if (text.trim() !== '') marks.push(wordsMark(text, x, y, { ...setting, font: CODE_FONT, size, ink: role }));
        x += widthOf(text) * size;
      }
      marks.push({
        kind: 'line',
        text: row.map(({ text }) => text).join(''),
        x: left,
        y,
        width: x - left,
        height: size,
      });
      top += LEADING * size;
    }
  }
  const height = top + PADDING_Y * size;
  const panel = fill('panel', 0, 0, width, height, RADIUS * size);
  return {
    marks: [panel, ...marks],
    height,
    width,
    rigidWidth,
    baseline: (PADDING_Y + LEADING / 2 + 0.36) * size,
    tooWide,
  };
}
