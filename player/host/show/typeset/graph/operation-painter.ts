import type { Paint, PathShape } from '../../../../protocol/media/typeset.ts';
import type { DrawingBuilder } from '../common/drawing-builder.ts';
import { ellipseData, type Point, polygonData, polylineData, rectangleData, splineData } from '../common/path-data.ts';
import { isMostlyOpaque, MEASURING_FONT, paintOf, textPaintOn } from './theme.ts';
import { colorOf, FONT_FLAGS, type Operation, type ShapeOperation, type TextOperation } from './xdot.ts';

const CORNER_RADIUS = 7;
const ALIGNMENTS = { l: 'left', c: 'center', r: 'right' } as const;
const DASHES: Readonly<Record<string, readonly number[] | undefined>> = { dashed: [5, 3], dotted: [1.5, 3.5] };
/** A centred label that was measured in a font of the author's may be this much wider in the theme's font. */
const ROOM_FOR_OTHER_FONTS = 1.1;
/** Each of these lines is drawn so many ems above the baseline. */
const DECORATIONS = [
  [FONT_FLAGS.underline, -0.12],
  [FONT_FLAGS.strike, 0.28],
  [FONT_FLAGS.overline, 0.85],
] as const;

/** This says how the theme changes the shapes of one list of operations. */
export interface Manner {
  readonly refill?: (fill: Paint) => Paint | undefined;
  readonly roundsBoxes?: boolean;
}

/** Each list of operations starts with a new one of these, and changes it as it goes. */
interface Pen {
  stroke: Paint | undefined;
  fill: Paint | undefined;
  width: number;
  dashes: readonly number[] | undefined;
  face: string;
  size: number;
  flags: number;
}

type Bounds = readonly [left: number, bottom: number, right: number, top: number];

/** Carries out the drawing operations of one graph, and adds their shapes to a drawing. */
export class OperationPainter {
  readonly #builder: DrawingBuilder;
  readonly #transform: PathShape['transform'];
  /** These are the areas that have been filled so far. A label takes its contrast from the last one under it. */
  readonly #areas: { readonly bounds: Bounds; readonly fill: Paint }[] = [];

  /** `transform` takes points to the drawing's ems. It may only scale, flip and move. */
  constructor(builder: DrawingBuilder, transform: PathShape['transform']) {
    this.#builder = builder;
    this.#transform = transform;
  }

  paintBackground(bounds: Bounds, fill: Paint): void {
    this.#builder.addPath({ data: boxData(bounds, 0), transform: this.#transform, fill });
    this.#noteArea(bounds, fill);
  }

  paint(operations: readonly Operation[] = [], manner: Manner = {}): void {
    const pen: Pen = { stroke: '#000000', fill: undefined, width: 1, dashes: undefined, face: '', size: 0, flags: 0 };
    for (const operation of operations) {
      if (operation.op === 'c') pen.stroke = paintOf(colorOf(operation));
      else if (operation.op === 'C') pen.fill = paintOf(colorOf(operation));
      else if (operation.op === 'F') [pen.face, pen.size] = [operation.face, operation.size];
      else if (operation.op === 't') pen.flags = operation.fontchar;
      else if (operation.op === 'S') applyStyle(pen, operation.style);
      else if (operation.op === 'T') this.#paintText(operation, pen);
      else if ('points' in operation || 'rect' in operation) this.#paintShape(operation, pen, manner);
    }
  }

  #paintShape(operation: ShapeOperation, pen: Pen, { refill, roundsBoxes = false }: Manner): void {
    const penFill = 'EPB'.includes(operation.op) ? pen.fill : undefined;
    const fill = penFill && refill ? refill(penFill) : penFill;
    const { stroke, width: strokeWidth, dashes } = pen;
    const data = dataOf(operation, roundsBoxes);
    this.#builder.addPath({ data, transform: this.#transform, fill, stroke, strokeWidth, dashes });
    if (fill) this.#noteArea(boundsOf(operation), fill);
  }

  #paintText({ pt: [x, baseline], align, width, text }: TextOperation, { stroke, face, size, flags }: Pen): void {
    if (!stroke) return;
    const left = x - width * (align === 'l' ? 0 : align === 'c' ? 0.5 : 1);
    const fill = stroke === 'text' ? textPaintOn(this.#fillAt([left + width / 2, baseline + size / 3])) : stroke;
    const rise = flags & FONT_FLAGS.superscript ? 0.35 : flags & FONT_FLAGS.subscript ? -0.2 : 0;
    const [scaleX, , , scaleY, moveX, moveY] = this.#transform;
    this.#builder.addLabel({
      text,
      x: x * scaleX + moveX,
      y: (baseline + rise * size) * scaleY + moveY,
      align: ALIGNMENTS[align],
      size: size * scaleX * (rise === 0 ? 1 : 0.75),
      width: width * scaleX * (align === 'c' && face !== MEASURING_FONT ? ROOM_FOR_OTHER_FONTS : 1),
      fill,
      bold: (flags & FONT_FLAGS.bold) !== 0 || /bold/i.test(face),
      italic: (flags & FONT_FLAGS.italic) !== 0 || /italic|oblique/i.test(face),
      monospace: /mono|courier|consol|menlo/i.test(face),
    });
    for (const [flag, height] of DECORATIONS) {
      if (!(flags & flag)) continue;
      const data = rectangleData(left, baseline + height * size, width, size / 16);
      this.#builder.addPath({ data, transform: this.#transform, fill });
    }
  }

  #noteArea(bounds: Bounds, fill: Paint): void {
    if (isMostlyOpaque(fill)) this.#areas.push({ bounds, fill });
  }

  #fillAt([x, y]: Point): Paint | undefined {
    return this.#areas.findLast(
      ({ bounds: [left, bottom, right, top] }) => left < x && x < right && bottom < y && y < top,
    )?.fill;
  }
}

function applyStyle(pen: Pen, style: string): void {
  const width = /^setlinewidth\(([\d.]+)\)/.exec(style)?.[1];
  if (width !== undefined) pen.width = Number.parseFloat(width) || 0;
  else if (style === 'bold') pen.width = 2;
  else if (/^(solid|dashed|dotted)$/.test(style)) pen.dashes = DASHES[style];
}

function dataOf(operation: ShapeOperation, roundsBoxes: boolean): string {
  if ('rect' in operation) return ellipseData(...operation.rect);
  const { op, points } = operation;
  if (op === 'L') return polylineData(points);
  if (op === 'B' || op === 'b') return splineData(points);
  const isUpright = ([0, 1] as const).every((axis) => new Set(points.map((point) => point[axis])).size === 2);
  return roundsBoxes && isUpright ? boxData(boundsOf(operation), CORNER_RADIUS) : polygonData(points);
}

function boxData([left, bottom, right, top]: Bounds, cornerRadius: number): string {
  return rectangleData(left, bottom, right - left, top - bottom, cornerRadius);
}

function boundsOf(operation: ShapeOperation): Bounds {
  if ('rect' in operation) {
    const [x, y, radiusX, radiusY] = operation.rect;
    return [x - radiusX, y - radiusY, x + radiusX, y + radiusY];
  }
  const [xs, ys] = [operation.points.map(([x]) => x), operation.points.map(([, y]) => y)];
  return [Math.min(...xs), Math.min(...ys), Math.max(...xs), Math.max(...ys)];
}
