/** Works out the size of an SVG in pixels. */
import type { Size } from '../../../../schema/show/size.ts';
import type { SvgElement } from './tree.ts';

const PIXELS_PER_UNIT: Record<string, number> = {
  '': 1,
  px: 1,
  pt: 96 / 72,
  pc: 16,
  in: 96,
  cm: 96 / 2.54,
  mm: 96 / 25.4,
  em: 16,
  ex: 8,
};
/** Browsers give this size to an SVG file that states none. */
const DEFAULT_SIZE: Size = { width: 300, height: 150 };

/** Converts an SVG length to pixels. Returns 0 if the length is absent, or relative to the page. */
function pixelsOf(length = ''): number {
  const [, value, unit = ''] = /^\s*([\d.]+(?:e[+-]?\d+)?)\s*([a-z]*)\s*$/i.exec(length) ?? [];
  return Number(value) * (PIXELS_PER_UNIT[unit.toLowerCase()] ?? 0) || 0;
}

export function naturalSize({ attributes }: SvgElement): Size {
  const width = pixelsOf(attributes.width);
  const height = pixelsOf(attributes.height);
  const [, , boxWidth = 0, boxHeight = 0] = (attributes.viewBox ?? '')
    .trim()
    .split(/[\s,]+/)
    .map(Number);
  if (width && height) return { width, height };
  if (!(boxWidth > 0 && boxHeight > 0)) {
    return { width: width || DEFAULT_SIZE.width, height: height || DEFAULT_SIZE.height };
  }
  const scale = width / boxWidth || height / boxHeight || 1;
  return { width: boxWidth * scale, height: boxHeight * scale };
}
