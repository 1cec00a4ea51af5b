import type { Graph } from '../../../schema/show/show.ts';
import type { Drawing, LabelShape, Typeset } from '../../protocol/media/typeset.ts';

const MAX_SHOWN = { lines: 12, characters: 60 };
/** A letter of the code font is this wide, in ems. */
const LETTER_WIDTH = 0.6;
const [SIZE, LEADING] = [0.6, 0.9];

/** Returns a graph's drawing. One that could not be drawn shows the start of its text instead, so that it is not missed. */
export function drawingOf({ source }: Graph, typeset: Typeset | undefined): Drawing {
  if (typeset?.drawing) return typeset.drawing;
  const lines = source.text
    .trim()
    .split(/\s*\n\s*/)
    .slice(0, MAX_SHOWN.lines);
  const shapes = lines.map((line, index): LabelShape => {
    const text = line.length > MAX_SHOWN.characters ? `${line.slice(0, MAX_SHOWN.characters)}…` : line;
    const width = text.length * LETTER_WIDTH * SIZE;
    return {
      kind: 'label',
      text,
      x: 0,
      y: (index + 0.8) * LEADING,
      align: 'left',
      size: SIZE,
      width,
      fill: 'muted',
      monospace: true,
    };
  });
  const height = lines.length * LEADING;
  return { width: Math.max(1, ...shapes.map(({ width }) => width)), height, baseline: height, shapes, words: '' };
}
