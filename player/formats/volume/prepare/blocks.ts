/** Finds the range of samples in each block of voxels, with which rays skip empty space. */
import type { Triple } from '../description.ts';
import type { Blocks, Grid } from './prepared.ts';

/** The page goes through all the blocks whenever a window moves, so there are at most this many. */
const MOST_BLOCKS = 320_000;

function blockCounts(size: Triple, side: number): Triple {
  const count = (axis: 0 | 1 | 2): number => Math.max(1, Math.ceil((size[axis] - 1) / side));
  return [count(0), count(1), count(2)];
}

/** Returns the first and the last of the blocks to which a row or a slice belongs. */
function blocksOf(index: number, side: number, count: number): [number, number] {
  return [Math.max(0, Math.ceil(index / side) - 1), Math.min(count - 1, Math.floor(index / side))];
}

/** The result holds samples of the last channel. It does not yet hold their values. */
export function sampleBlocks({ size, channels, samples }: Grid): Blocks {
  const [columns, rows, slices] = size;
  let side = Math.max(...size) < 128 ? 4 : 8;
  while (blockCounts(size, side).reduce((all, count) => all * count) > MOST_BLOCKS) side *= 2;
  const [across, deep, high] = blockCounts(size, side);
  const lows = new Float32Array(across * deep * high).fill(Infinity);
  const highs = new Float32Array(lows.length).fill(-Infinity);

  function addRow(rowStart: number, firstBlock: number, blockY: [number, number], blockZ: [number, number]): void {
    for (let x = 0; x < across; x++) {
      const end = rowStart + Math.min(columns - 1, (x + 1) * side) * channels;
      let at = rowStart + x * side * channels;
      let least = samples[at] as number;
      let most = least;
      for (at += channels; at <= end; at += channels) {
        const sample = samples[at] as number;
        least = Math.min(least, sample);
        most = Math.max(most, sample);
      }
      for (let z = 0; z <= blockZ[1] - blockZ[0]; z++) {
        for (let y = 0; y <= blockY[1] - blockY[0]; y++) {
          const block = firstBlock + (z * deep + y) * across + x;
          if (least < (lows[block] as number)) lows[block] = least;
          if (most > (highs[block] as number)) highs[block] = most;
        }
      }
    }
  }

  for (let slice = 0; slice < slices; slice++) {
    const blockZ = blocksOf(slice, side, high);
    for (let row = 0; row < rows; row++) {
      const blockY = blocksOf(row, side, deep);
      addRow(
        ((slice * rows + row) * columns + 1) * channels - 1,
        (blockZ[0] * deep + blockY[0]) * across,
        blockY,
        blockZ,
      );
    }
  }
  return { side, size: [across, deep, high], lows, highs };
}

/** Returns the least and the greatest of the numbers. */
export function rangeOf(lows: ArrayLike<number>, highs: ArrayLike<number> = lows): [number, number] {
  let [least, most] = [Infinity, -Infinity];
  for (let at = 0; at < lows.length; at++) {
    least = Math.min(least, lows[at] as number);
    most = Math.max(most, highs[at] as number);
  }
  return [least, most];
}
