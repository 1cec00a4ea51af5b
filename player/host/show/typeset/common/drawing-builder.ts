import { counted } from '../../../../../schema/diagnostics/report.ts';
import type { Drawing, LabelShape, PathShape } from '../../../../protocol/media/typeset.ts';
import { MAX_DRAWING_CHARACTERS, MAX_DRAWING_EMS, MAX_SHAPES } from './limits.ts';
import { numbersIn, rounded } from './path-data.ts';
import { TooComplex } from './problems.ts';

const EM_DECIMALS = 4;
const SCALE_DECIMALS = 7;

/** Collects the shapes of a formula or a graph, rounds their numbers, and throws `TooComplex` at a limit. */
export class DrawingBuilder {
  readonly #shapes: (PathShape | LabelShape)[] = [];
  #characters = 0;

  /** A path that would paint nothing is left out. */
  addPath(path: Omit<PathShape, 'kind'>): void {
    const { data, fill, stroke, strokeWidth = 0, dashes } = path;
    const isStroked = stroke !== undefined && strokeWidth > 0;
    if (data === '' || !(fill || isStroked)) return;
    const [a, b, c, d, e, f] = path.transform;
    const reach = numbersIn(data).reduce((most, value) => Math.max(most, Math.abs(value)), strokeWidth);
    checkedLength(reach * Math.max(...[a, b, c, d].map(Math.abs)));
    const scale = (value: number): number => rounded(value, SCALE_DECIMALS);
    this.#add({
      kind: 'path',
      data,
      transform: [scale(a), scale(b), scale(c), scale(d), checkedLength(e), checkedLength(f)],
      ...(fill && { fill }),
      ...(isStroked && { stroke, strokeWidth, ...(dashes && { dashes }) }),
    });
  }

  addLabel(label: Omit<LabelShape, 'kind'>): void {
    const { align, fill, bold, italic, monospace } = label;
    const text = label.text.replace(/\p{Cc}/gu, ' ');
    if (text.trim() === '' || label.size <= 0 || label.width <= 0) return;
    this.#add({
      kind: 'label',
      text,
      x: checkedLength(label.x),
      y: checkedLength(label.y),
      align,
      size: checkedLength(label.size),
      width: checkedLength(label.width),
      fill,
      ...(bold && { bold }),
      ...(italic && { italic }),
      ...(monospace && { monospace }),
    });
  }

  finish({ width, height, baseline, words }: Omit<Drawing, 'shapes'>): Drawing {
    return {
      width: checkedLength(Math.max(0, width)),
      height: checkedLength(Math.max(0, height)),
      baseline: checkedLength(baseline),
      shapes: this.#shapes,
      words,
    };
  }

  #add(shape: PathShape | LabelShape): void {
    if (this.#shapes.length >= MAX_SHAPES) throw new TooComplex(`has more than ${counted(MAX_SHAPES)} shapes`);
    this.#characters += (shape.kind === 'path' ? shape.data : shape.text).length;
    if (this.#characters > MAX_DRAWING_CHARACTERS) throw new TooComplex('has too much detail to draw');
    this.#shapes.push(shape);
  }
}

/** The comparison is written so that NaN fails it too. */
function checkedLength(ems: number): number {
  if (Math.abs(ems) <= MAX_DRAWING_EMS) return rounded(ems, EM_DECIMALS);
  throw new TooComplex(`is more than ${counted(MAX_DRAWING_EMS)} times as wide or as high as its text's size`);
}
