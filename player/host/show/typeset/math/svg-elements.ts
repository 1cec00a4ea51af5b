/** These functions read single elements of MathJax's SVG. */
import type { LiteElement } from '@mathjax/src/js/adaptors/lite/Element.js';
import type { PathShape } from '../../../../protocol/media/typeset.ts';
import { ellipseData, numbersIn, type Point, polygonData, polylineData, rectangleData } from '../common/path-data.ts';
import type { Box } from './clip.ts';

/** MathJax's style sheet, not its elements, gives the rules of a table this width. */
const TABLE_RULE_WIDTH = 70;

export function attributeOf(element: LiteElement, name: string): string | undefined {
  const value: unknown = element.attributes[name];
  return value === undefined || value === null ? undefined : String(value);
}

export function numberOf(element: LiteElement, name: string): number {
  return Number.parseFloat(attributeOf(element, name) ?? '0');
}

export function boxOf(element: LiteElement, name: string): Box {
  const [x = 0, y = 0, width = 0, height = 0] = numbersIn(attributeOf(element, name) ?? '');
  return [x, y, width, height];
}

export function isTableRule(element: LiteElement): boolean {
  return 'data-line' in element.attributes || 'data-frame' in element.attributes;
}

/** Returns undefined for an element that is not a shape. */
export function pathDataOf(element: LiteElement): string | undefined {
  const number = (name: string): number => numberOf(element, name);
  switch (element.kind) {
    case 'path':
      return attributeOf(element, 'd') ?? '';
    case 'rect':
      if (number('width') <= 0 || number('height') <= 0) return '';
      return rectangleData(number('x'), number('y'), number('width'), number('height'), number('rx'));
    case 'line':
      return polylineData([1, 2].map((end): Point => [number(`x${end}`), number(`y${end}`)]));
    case 'ellipse':
      return ellipseData(number('cx'), number('cy'), Math.abs(number('rx')), Math.abs(number('ry')));
    case 'polygon':
      return polygonData((attributeOf(element, 'points') ?? '').split(' ').map(pointOf));
    default:
      return undefined;
  }
}

function pointOf(text: string): Point {
  const [x = 0, y = 0] = numbersIn(text);
  return [x, y];
}

export function strokeOf(element: LiteElement): Pick<PathShape, 'strokeWidth' | 'dashes'> {
  const styled = /stroke-width: *([\d.]+)/.exec(attributeOf(element, 'style') ?? '')?.[1];
  const strokeWidth = isTableRule(element) ? TABLE_RULE_WIDTH : Number(styled ?? numberOf(element, 'stroke-width'));
  const className = attributeOf(element, 'class');
  // MathJax draws dots as the round caps of empty dashes. A drawing has no caps, so its dots are short dashes.
  if (className === 'mjx-dotted' || attributeOf(element, 'stroke-dasharray')?.startsWith('1 ')) {
    return { strokeWidth, dashes: [strokeWidth, strokeWidth] };
  }
  const isDashed = className === 'mjx-dashed' || 'stroke-dasharray' in element.attributes;
  return isDashed ? { strokeWidth, dashes: [2 * strokeWidth, 2 * strokeWidth] } : { strokeWidth };
}
