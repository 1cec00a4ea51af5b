/** Decodes PlayCanvas's compressed PLY, which stores each value as a fraction of the range that its chunk states. */
import type { ModelBuilder } from '../../model/model-builder.ts';
import { type Cloud, emptyCloud } from '../splats/cloud.ts';
import type { PlyTable } from './table.ts';

const CHUNK_SPLATS = 256;
const PACKED = ['packed_position', 'packed_scale', 'packed_color', 'packed_rotation'];

/** Returns `width` bits from the bit `lowest` upwards, as a number from 0 to 1. */
function fractionOf(word: number, lowest: number, width: number): number {
  const most = 2 ** width - 1;
  return ((word >>> lowest) & most) / most;
}

/** Returns a function that maps a fraction to a splat's value on one axis. Early files state no range for colours. */
function rangeOf(chunks: PlyTable, names: readonly string[]): (splat: number, axis: number, part: number) => number {
  const columns = ['min', 'max'].flatMap((end) => names.map((name) => `${end}_${name}`));
  if (!chunks.has(...columns)) return (_splat, _axis, part) => part;
  const ends = chunks.read(columns, Float32Array);
  return (splat, axis, part) => {
    const at = Math.floor(splat / CHUNK_SPLATS) * 6 + axis;
    return (ends[at] as number) * (1 - part) + (ends[at + 3] as number) * part;
  };
}

/** The top two bits say which component is the largest. That one is left out, and the others have ten bits each. */
function decodeRotation(word: number, into: Float32Array, start: number): void {
  const omitted = word >>> 30;
  let [lowest, squares] = [20, 0];
  for (let part = 0; part < 4; part++) {
    if (part === omitted) continue;
    const value = (fractionOf(word, lowest, 10) - 0.5) * Math.SQRT2;
    into[start + part] = value;
    squares += value ** 2;
    lowest -= 10;
  }
  into[start + omitted] = Math.sqrt(Math.max(0, 1 - squares));
}

/** The cloud has no harmonics, because they are in an element of their own. */
export function decodeCompressed(vertices: PlyTable, chunks: PlyTable | undefined, builder: ModelBuilder): Cloud {
  const { count } = vertices;
  if (!vertices.has(...PACKED) || !chunks?.has('min_x', 'min_scale_x') || chunks.count * CHUNK_SPLATS < count) {
    throw builder.unreadable('it lacks some of the chunks or properties that compressed splats need');
  }
  const cloud = emptyCloud(count, 0);
  const words = vertices.read(PACKED, Uint32Array);
  const position = rangeOf(chunks, ['x', 'y', 'z']);
  const scale = rangeOf(chunks, ['scale_x', 'scale_y', 'scale_z']);
  const color = rangeOf(chunks, ['r', 'g', 'b']);
  for (let splat = 0; splat < count; splat++) {
    const word = (index: number): number => words[splat * 4 + index] as number;
    for (let axis = 0; axis < 3; axis++) {
      // A position or a scale has 11, 10 and 11 bits.
      const [lowest, width] = [axis === 0 ? 21 : axis === 1 ? 11 : 0, axis === 1 ? 10 : 11];
      cloud.positions[splat * 3 + axis] = position(splat, axis, fractionOf(word(0), lowest, width));
      cloud.scales[splat * 3 + axis] = scale(splat, axis, fractionOf(word(1), lowest, width));
      cloud.colors[splat * 4 + axis] = color(splat, axis, fractionOf(word(2), 24 - 8 * axis, 8));
    }
    cloud.colors[splat * 4 + 3] = fractionOf(word(2), 0, 8);
    decodeRotation(word(3), cloud.rotations, splat * 4);
  }
  return cloud;
}
