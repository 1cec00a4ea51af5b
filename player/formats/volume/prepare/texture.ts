/** Brings voxels into a size and a type that the graphics card can take. */
import type { Problem } from '../../../../schema/diagnostics/diagnostic.ts';
import type { Triple } from '../description.ts';
import type { Grid, PreparedVolume, TextureLimits } from './prepared.ts';
import { averaged, sizeWithin } from './reduce.ts';

type SampleType = 'uint8' | 'uint16' | 'float32' | 'float16';

const BYTES: Record<SampleType, number> = { uint8: 1, uint16: 2, float32: 4, float16: 2 };

/** Returns the bits of the 16-bit float that equals a whole number from −2048 to 2048. */
function halfFloatOf(whole: number): number {
  const size = Math.abs(whole);
  const exponent = 31 - Math.clz32(size);
  return size === 0 ? 0 : (whole < 0 ? 0x8000 : 0) | ((exponent + 15) << 10) | (((size << 10) >> exponent) & 0x3ff);
}

function typeFor({ samples }: Grid, { hasUint16, hasFloat32 }: TextureLimits): SampleType {
  if (samples instanceof Uint8Array) return 'uint8';
  if (hasUint16 && (samples instanceof Uint16Array || !hasFloat32)) return 'uint16';
  return hasFloat32 ? 'float32' : 'float16';
}

/** Returns the grid itself if it is within the limits, and otherwise a smaller one and a note that says so. */
export function withinLimits(grid: Grid, spacing: Triple, limits: TextureLimits): { grid: Grid; notes: Problem[] } {
  const size = sizeWithin(grid.size, spacing, limits.side, limits.bytes / grid.channels / BYTES[typeFor(grid, limits)]);
  if (size.every((count, axis) => count === grid.size[axis])) return { grid, notes: [] };
  const note: Problem = {
    code: 'volume-reduced',
    severity: 'note',
    message: `The volume is too large for this graphics card, so its ${grid.size.join(' × ')} voxels are shown as ${size.join(' × ')}`,
    advice: 'To keep its finest detail, crop it to the part that you show.',
  };
  return { grid: averaged(grid, size), notes: [note] };
}

/** `least` and `most` are the range of the grid's samples. */
export function textureOf(
  grid: Grid,
  [least, most]: readonly [number, number],
  limits: TextureLimits,
): PreparedVolume['texture'] {
  const type = typeFor(grid, limits);
  const { samples: own, slope, intercept } = grid;
  if (type === 'float32')
    return { ...grid, samples: own instanceof Float32Array ? own : new Float32Array(own), isHalfFloat: false };
  if (type === 'uint8' || (type === 'uint16' && own instanceof Uint16Array)) return { ...grid, isHalfFloat: false };
  const isHalfFloat = type === 'float16';
  // A 16-bit float has a sign, so a range about 0 has twice as many levels as one from 0.
  const [zero, step] = isHalfFloat
    ? [(least + most) / 2, (most - least) / 4096 || 1]
    : [least, (most - least) / 65_535 || 1];
  const samples = own instanceof Uint16Array ? own : new Uint16Array(own.length);
  for (let at = 0; at < own.length; at++) {
    const level = ((own[at] as number) - zero) / step;
    samples[at] = isHalfFloat ? halfFloatOf(Math.round(level)) : level + 0.5;
  }
  return { ...grid, samples, slope: slope * step, intercept: intercept + zero * slope, isHalfFloat };
}
