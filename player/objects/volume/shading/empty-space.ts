/** Finds the blocks of voxels that cannot show, and how far a ray may leap from each. */
import type { Blocks } from '../../../formats/volume/prepare/prepared.ts';
import type { Shading } from './shading.ts';
import { COLOR_CELLS, SEGMENT_CELLS } from './tables.ts';

/** Says whether any level from `low` to `high` can show. */
type Shows = (low: number, high: number) => boolean;

const FARTHEST = 12;
/** The graphics card interpolates with few bits, so it may stray this far from a block's range of levels. */
const SLACK = 1e-4;

function showsInTable({ renderer, topLevel }: Shading, scale: number, offset: number, colors: Float32Array): Shows {
  const isPhysical = renderer === 'physical';
  const [leastAlpha, margin] = isPhysical ? [0, COLOR_CELLS / SEGMENT_CELLS + 1] : [0.499 / 255, 0];
  const shownBefore = new Uint16Array(COLOR_CELLS + 1);
  for (let cell = 0; cell < COLOR_CELLS; cell++)
    shownBefore[cell + 1] = (shownBefore[cell] as number) + Number((colors[4 * cell + 3] as number) > leastAlpha);
  const placeOf = (level: number): number =>
    (Math.max(0, Math.min(topLevel, level)) * scale + offset) * COLOR_CELLS - 0.5;
  const inTable = (cell: number): number => Math.max(0, Math.min(COLOR_CELLS - 1, cell));
  return (low, high) =>
    (shownBefore[inTable(Math.ceil(placeOf(high)) + margin) + 1] as number) >
    (shownBefore[inTable(Math.floor(placeOf(low)) - margin)] as number);
}

/** `colors` is the table of the shading's transfer function. */
export function showsWith(shading: Shading, colors: Float32Array | null, isColored: boolean): Shows {
  const { renderer, technique, transfer, level, cutoff } = shading;
  if (renderer === 'FixedFunction') return (_, high) => high + SLACK > cutoff && (high > 0 || cutoff < 0);
  if (technique === 'isosurface') return (low, high) => low - SLACK <= level && level <= high + SLACK;
  if (!transfer || !colors || (technique === 'mip' && renderer === 'physical')) return (_, high) => high > 0;
  // Present3D looks a coloured voxel up by its red here, of which the blocks know nothing.
  if (technique === 'mip' && isColored) return () => true;
  return showsInTable(shading, transfer.scale, transfer.offset, colors);
}

/** Lowers each distance to what it is by way of the blocks along one axis. */
function spread(distances: Uint8Array, count: number, stride: number): void {
  const line = new Uint8Array(count);
  for (let outer = 0; outer < distances.length; outer += count * stride) {
    for (let start = outer; start < outer + stride; start++) {
      for (let index = 0; index < count; index++) line[index] = distances[start + index * stride] as number;
      for (let index = 0; index < count; index++) {
        let least = line[index] as number;
        for (let away = 1; away < least; away++) {
          if (index >= away) least = Math.min(least, Math.max(away, line[index - away] as number));
          if (index + away < count) least = Math.min(least, Math.max(away, line[index + away] as number));
        }
        distances[start + index * stride] = least;
      }
    }
  }
}

/**
 * Returns, for each block, how many blocks away the nearest one is that can show, along the axis on which it is farthest.
 * Unless it is null, the voxels at the volume's faces blend with the value `outside`.
 */
export function emptyDistances(
  { size: [across, deep, high], lows, highs }: Blocks,
  [from, to]: Shading['window'],
  shows: Shows,
  outside: number | null,
): Uint8Array<ArrayBuffer> {
  const distances = new Uint8Array(lows.length);
  // The blocks' values have single precision, and one that is the window's start must give a level of exactly 0.
  const start = Math.fround(from);
  for (let z = 0, block = 0; z < high; z++) {
    for (let y = 0; y < deep; y++) {
      const isOuterRow = z === 0 || y === 0 || z === high - 1 || y === deep - 1;
      for (let x = 0; x < across; x++, block++) {
        const blends = outside !== null && (isOuterRow || x === 0 || x === across - 1);
        const one = (Math.min(lows[block] as number, blends ? Math.fround(outside) : Infinity) - start) / (to - from);
        const other = ((highs[block] as number) - start) / (to - from);
        distances[block] = shows(Math.min(one, other), Math.max(one, other)) ? 0 : FARTHEST;
      }
    }
  }
  spread(distances, across, 1);
  spread(distances, deep, across);
  spread(distances, high, across * deep);
  return distances;
}
