/** Decides what the vertex colours of an OBJ file mean, since the format itself has none. */
import type { CommonMaterial } from '../../common/material.ts';
import type { VertexValues } from '../../model/description.ts';
import type { ModelBuilder } from '../../model/model-builder.ts';
import type { ObjFile } from './parse.ts';

/** Filters leave colours a little outside the range from 0 to 1. */
const [MIN_FRACTION, MAX_FRACTION] = [-0.1, 2];

/** Scales the file's colours to fractions of 1, and gives the list an entry for every vertex or for none. */
export function normalizeColors({ colors, positions }: ObjFile, builder: ModelBuilder): void {
  let [least, most] = [0, 0];
  for (let at = 0; at < colors.length; at++) {
    const value = colors.values[at] as number;
    if (value < least) least = value;
    if (value > most) most = value;
  }
  if (colors.length > 0 && most === 0 && least === 0) {
    builder.warnUnsupported({ line: 1, column: 1 }, 'The vertex colours are all black, and are left out.');
  }
  // Some scanners write each vertex's normal where others write its colour.
  if (least < MIN_FRACTION || most === 0) colors.length = 0;
  if (colors.length === 0) return;
  const full = most <= MAX_FRACTION ? 1 : most <= 256 ? 255 : 65_535;
  for (let at = 0; at < colors.length && full > 1; at++) colors.values[at] = (colors.values[at] as number) / full;
  while (colors.length < positions.length) colors.push(Number.NaN);
  colors.length = positions.length;
}

/**
 * Returns the colours that a mesh is drawn with, in place of its material's. Writers repeat a texture's colours on the
 * vertices, and give vertices that were never painted one grey, so in those cases the material is used.
 */
export function shownColors(colors: VertexValues | null, material: CommonMaterial | undefined): VertexValues | null {
  if (!colors || material?.colorMap) return null;
  const { values } = colors;
  if (values.every(Number.isNaN) || (material && values.every((value) => value === values[0]))) return null;
  for (let at = 0; at < values.length; at++) if (Number.isNaN(values[at])) values[at] = material?.diffuse[at % 3] ?? 1;
  return colors;
}
