/** Makes grids of fewer voxels. */
import type { Samples, Triple } from '../description.ts';
import type { Grid } from './prepared.ts';

const countOf = ([x, y, z]: Triple): number => x * y * z;

function samplesLike({ samples }: Grid, length: number): Samples {
  if (samples instanceof Uint8Array) return new Uint8Array(length);
  return samples instanceof Uint16Array ? new Uint16Array(length) : new Float32Array(length);
}

/** Returns the largest size that is within the limits. The axes along which the voxels are finest give way first. */
export function sizeWithin(size: Triple, spacing: Triple, longestSide: number, mostVoxels: number): Triple {
  const divisors = size.map((count) => Math.ceil(count / longestSide)) as [number, number, number];
  const count = (axis: 0 | 1 | 2): number => Math.ceil(size[axis] / divisors[axis]);
  const coarseness = (axis: 0 | 1 | 2): number => (count(axis) > 1 ? spacing[axis] * (divisors[axis] + 1) : Infinity);
  while (count(0) * count(1) * count(2) > Math.max(1, mostVoxels))
    divisors[([2, 1, 0] as const).reduce((best, axis) => (coarseness(axis) < coarseness(best) ? axis : best))]++;
  return [count(0), count(1), count(2)];
}

/** Returns, for each of `from` voxels along an axis, the one of `to` voxels in which its centre lies. */
function indexMap(from: number, to: number): Int32Array {
  return Int32Array.from({ length: from }, (_, index) => ((index + 0.5) * to) / from);
}

/** Each voxel of the result is the mean of those that it covers. */
export function averaged(grid: Grid, size: Triple): Grid {
  const { size: own, channels, samples: source } = grid;
  const [toX, toY, toZ] = [indexMap(own[0], size[0]), indexMap(own[1], size[1]), indexMap(own[2], size[2])];
  const samples = samplesLike(grid, countOf(size) * channels);
  const [sums, counts] = [new Float64Array(size[0] * size[1] * channels), new Uint32Array(size[0] * size[1])];
  const rounding = samples instanceof Float32Array ? 0 : 0.5;
  for (let z = 0, at = 0; z < own[2]; z++) {
    for (const y of toY) {
      for (let x = 0; x < own[0]; x++) {
        const voxel = y * size[0] + (toX[x] as number);
        (counts[voxel] as number)++;
        for (let channel = 0; channel < channels; channel++)
          (sums[voxel * channels + channel] as number) += source[at++] as number;
      }
    }
    if (toZ[z + 1] === toZ[z]) continue;
    const start = (toZ[z] as number) * sums.length;
    for (let index = 0; index < sums.length; index++)
      samples[start + index] = (sums[index] as number) / (counts[Math.floor(index / channels)] as number) + rounding;
    sums.fill(0);
    counts.fill(0);
  }
  return { ...grid, size, samples };
}

/** Takes the values of evenly spread voxels, at most `side` of them along each axis. */
export function thinned(grid: Grid, side: number): Grid {
  const { size: own, channels, samples: source } = grid;
  const size: Triple = [Math.min(side, own[0]), Math.min(side, own[1]), Math.min(side, own[2])];
  const [fromX, fromY, fromZ] = [indexMap(size[0], own[0]), indexMap(size[1], own[1]), indexMap(size[2], own[2])];
  const samples = samplesLike(grid, countOf(size));
  let at = 0;
  for (const z of fromZ) {
    for (const y of fromY) {
      const row = (z * own[1] + y) * own[0];
      for (let x = 0; x < fromX.length; x++)
        samples[at++] = source[(row + (fromX[x] as number) + 1) * channels - 1] as number;
    }
  }
  return { ...grid, size, channels: 1, samples };
}
