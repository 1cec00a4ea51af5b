import { LiteElement } from '@mathjax/src/js/adaptors/lite/Element.js';
import type { Drawing, Paint } from '../../../../protocol/media/typeset.ts';
import { DrawingBuilder } from '../common/drawing-builder.ts';
import { clippedGlyph } from './clip.ts';
import { hexOf } from './colors.ts';
import { type Matrix, multiplied, parseTransform, transformed } from './matrix.ts';
import { attributeOf, boxOf, isTableRule, numberOf, pathDataOf, strokeOf } from './svg-elements.ts';
import { adaptor, PIXELS_PER_EM } from './svg-output.ts';

const UNITS_PER_EM = 1000;
/**
 * Private characters, invisible operators and the parts of tall brackets are nothing that a reader would search for.
 */
const UNSEARCHABLE = /[\p{Co}\p{Cf}\p{Cc}\u239b-\u23b7]/gu;

/** An element takes these from the elements around it. */
interface Inherited {
  readonly transform: Matrix;
  readonly fill: Paint | undefined;
  readonly stroke: Paint | undefined;
}

/** Turns MathJax's `<svg>` into a drawing. What has an unknown colour keeps the colour around it. */
export function flatten(svg: LiteElement): { drawing: Drawing; unknownColors: string[] } {
  // A formula that fills the line, as one with a tag does, has no view box. Its content is in pixels.
  const fillsLine = !('viewBox' in svg.attributes);
  const [, top, width, height] = boxOf(svg, fillsLine ? 'data-mjx-viewBox' : 'viewBox');
  const size = { width: width / UNITS_PER_EM, height: height / UNITS_PER_EM, baseline: -top / UNITS_PER_EM };
  const scale = 1 / (fillsLine ? PIXELS_PER_EM : UNITS_PER_EM);
  const flattener = new Flattener(width);
  flattener.addChildren(svg, {
    transform: [scale, 0, 0, scale, 0, fillsLine ? 0 : size.baseline],
    fill: 'text',
    stroke: 'text',
  });
  const words = flattener.characters.normalize('NFKC').replace(UNSEARCHABLE, '').trim();
  return { drawing: flattener.builder.finish({ ...size, words }), unknownColors: [...flattener.unknownColors] };
}

/** Walks the elements of one formula, and collects what `flatten` returns. */
class Flattener {
  readonly builder = new DrawingBuilder();
  readonly unknownColors = new Set<string>();
  characters = '';
  /** This is the formula's width, in the font's units. */
  readonly #width: number;

  constructor(width: number) {
    this.#width = width;
  }

  addChildren(element: LiteElement, inherited: Inherited): void {
    for (const child of elementsIn(element)) this.#add(child, inherited);
  }

  #add(element: LiteElement, outer: Inherited): void {
    const own: Inherited = {
      transform: multiplied(outer.transform, transformOf(element)),
      fill: this.#paintOf(element, 'fill', outer.fill),
      stroke: this.#paintOf(element, 'stroke', outer.stroke),
    };
    const data = pathDataOf(element);
    if (data !== undefined) this.#addShape(element, data, own);
    else if (element.kind === 'text') this.#addText(element, own);
    else if (element.kind !== 'svg') this.addChildren(element, own);
    else if ('width' in element.attributes) this.#addStretchedGlyph(element, own);
    else this.#addTablePart(element, own);
  }

  #paintOf(element: LiteElement, name: 'fill' | 'stroke', inherited: Paint | undefined): Paint | undefined {
    const color = attributeOf(element, name);
    if (color === 'none') return undefined;
    if (!color || color === 'currentColor') return inherited;
    const hex = hexOf(color);
    if (!hex) this.unknownColors.add(color);
    // A background in the colour of its text would hide the text.
    return hex ?? ('data-bgcolor' in element.attributes ? undefined : inherited);
  }

  #addShape(element: LiteElement, data: string, { transform, fill, stroke }: Inherited): void {
    const codePoint = attributeOf(element, 'data-c');
    if (codePoint) this.characters += String.fromCodePoint(Number.parseInt(codePoint, 16));
    const isFilled = element.kind !== 'line' && !isTableRule(element);
    this.builder.addPath({ data, transform, fill: isFilled ? fill : undefined, stroke, ...strokeOf(element) });
  }

  #addText(element: LiteElement, { transform, fill = 'text' }: Inherited): void {
    const [x, y] = transformed(transform, [0, 0]);
    const size = numberOf(element, 'font-size') * Math.hypot(transform[0], transform[1]);
    this.builder.addLabel({
      text: adaptor.textContent(element),
      x,
      y,
      align: 'left',
      size,
      width: adaptor.nodeSize(element)[0] * size,
      fill,
      bold: attributeOf(element, 'font-weight') === 'bold',
      italic: attributeOf(element, 'font-style') === 'italic',
      monospace: attributeOf(element, 'font-family') === 'monospace',
    });
  }

  /** The view box of such an `<svg>` is as large as the element, so it only moves and clips the glyph. */
  #addStretchedGlyph(svg: LiteElement, { transform: outer, fill }: Inherited): void {
    const box = boxOf(svg, 'viewBox');
    const transform = multiplied(outer, [1, 0, 0, 1, numberOf(svg, 'x') - box[0], numberOf(svg, 'y') - box[1]]);
    for (const glyph of elementsIn(svg)) {
      this.builder.addPath({ data: clippedGlyph(pathDataOf(glyph) ?? '', transformOf(glyph), box), transform, fill });
    }
  }

  /**
   * A table with tags is two `<svg>`s that fill the line. Each pins its content to the left, the middle or the right.
   */
  #addTablePart(svg: LiteElement, inherited: Inherited): void {
    const [left, top] = boxOf(svg, 'viewBox');
    const alignment = attributeOf(svg, 'preserveAspectRatio') ?? '';
    const share = alignment.startsWith('xMin') ? 0 : alignment.startsWith('xMax') ? 1 : 0.5;
    const scale = PIXELS_PER_EM / UNITS_PER_EM;
    const toPixels: Matrix = [scale, 0, 0, scale, (share * this.#width - left) * scale, -top * scale];
    this.addChildren(svg, { ...inherited, transform: multiplied(inherited.transform, toPixels) });
  }
}

function elementsIn(element: LiteElement): LiteElement[] {
  return element.children.filter((child) => child instanceof LiteElement);
}

function transformOf(element: LiteElement): Matrix {
  return parseTransform(attributeOf(element, 'transform') ?? '');
}
