/** Sets one paragraph: it breaks it into lines, and orders each line by the direction of its words. */

import { inVisualOrder } from '../visual-order.ts';
import { type Direction, directionOf } from './direction.ts';
import { chooseLines, type Range, unbreakableParts } from './line-breaks.ts';
import { alignedX, type Laid, type Mark, moved, type Setting, stacked } from './marks.ts';
import type { Span } from './spans.ts';

/** A part of a line that has one span and one direction. */
interface Run {
  readonly span: Span;
  readonly text: string;
  readonly level: number;
}

/** The baseline lies this far below the middle of a line, in ems. */
const BASELINE_DROP = 0.35;
/** A tall formula or picture keeps this far from the lines above and below. */
const CLEARANCE = 0.08;
const SOFT_HYPHEN = '\u00ad';

/** Returns a function that cuts a range of the paragraph into runs. */
function runFinder(spans: readonly Span[], text: string, { levels }: Direction): (range: Range) => Run[] {
  const spanAt = spans.flatMap((span) => Array.from({ length: span.text.length }, () => span));
  return ([start, end]) => {
    const runs: Run[] = [];
    for (let [from, at] = [start, start + 1]; at <= end; at++) {
      if (at < end && spanAt[at] === spanAt[from] && levels[at] === levels[from]) continue;
      // A soft hyphen shows only at the end of a line.
      const shown = text.slice(from, at).replaceAll(SOFT_HYPHEN, '');
      runs.push({ span: spanAt[from] as Span, text: shown, level: levels[from] ?? 0 });
      from = at;
    }
    return runs;
  };
}

function lineOf(runs: readonly Run[], rightToLeft: boolean, setting: Setting): Laid {
  const { size, leading } = setting;
  let [above, below] = [(leading / 2 + BASELINE_DROP) * size, (leading / 2 - BASELINE_DROP) * size];
  let width = 0;
  const marks: Mark[] = [];
  for (const { span, text, level } of inVisualOrder(runs)) {
    marks.push(...moved(span.marksOf(text, level % 2 === 1), width, 0));
    width += span.widthOf(text);
    if (!span.extent) continue;
    [above, below] = [Math.max(above, span.extent[0] + CLEARANCE), Math.max(below, span.extent[1] + CLEARANCE)];
  }
  marks.push({
    kind: 'line',
    text: runs.map(({ span, text }) => span.words ?? text).join(''),
    x: 0,
    y: 0,
    width,
    height: size,
  });
  const x = alignedX(setting, width, rightToLeft);
  return {
    marks: moved(marks, x, above),
    height: above + below,
    width,
    rigidWidth: 0,
    baseline: above,
    tooWide: false,
  };
}

export function layOutParagraph(spans: readonly Span[], setting: Setting): Laid & { readonly longestWord: number } {
  const text = spans.map((span) => span.text).join('');
  const direction = directionOf(text);
  const runsIn = runFinder(spans, text, direction);
  const widthOf = (range: Range): number => runsIn(range).reduce((sum, run) => sum + run.span.widthOf(run.text), 0);
  const { lines, longestWord } = chooseLines(text, unbreakableParts(text), widthOf, setting);
  const laid = lines.map((range) => {
    const runs = runsIn(range);
    const last = text[range[1] - 1] === SOFT_HYPHEN ? runs.pop() : undefined;
    return lineOf(last ? [...runs, { ...last, text: `${last.text}-` }] : runs, direction.rightToLeft, setting);
  });
  return { ...stacked(laid, () => 0), longestWord };
}
