/** Finds the range of samples in each block of voxels, with which rays skip empty space. */
import type { Triple } from '../description.ts';
import type { Blocks, Grid } from './prepared.ts';

/** The page goes through all the blocks whenever a window moves, so there are at most this many. */
const MOST_BLOCKS = 320_000;

function blockCounts(size: Triple, side: number): Triple {
  const count = (axis: 0 | 1 | 2): number => Math.max(1, Math.ceil((size[axis] - 1) / side));
  return [count(0), count(1), count(2)];
}

/** Lists the blocks to which a row or a slice belongs. That is two where it is the first of one and the last of another. */
function blocksOf(index: number, side: number, count: number): number[] {
  return [...new Set([Math.max(0, Math.ceil(index / side) - 1), Math.min(count - 1, Math.floor(index / side))])];
}

/** Writes the least and the greatest sample of each block's share of one row into `ends`, in turns. */
function measureRow(
  { size: [columns], channels, samples }: Grid,
  start: number,
  side: number,
  ends: Float32Array,
): void {
  const last = start + (columns - 1) * channels;
  for (let block = 0, at = start; block < ends.length; block += 2) {
    let least = samples[at] as number;
    let most = least;
    for (const end = Math.min(last, at + side * channels); at < end; ) {
      at += channels;
      least = Math.min(least, samples[at] as number);
      most = Math.max(most, samples[at] as number);
    }
    ends[block] = least;
    ends[block + 1] = most;
  }
}

/** Whether a row has the same bytes as the one before it. Comparing takes a fraction of the time that measuring does. */
function repeats(bytes: DataView, start: number, length: number): boolean {
  let at = start;
  for (; at + 4 <= start + length; at += 4)
    if (bytes.getInt32(at, true) !== bytes.getInt32(at - length, true)) return false;
  for (; at < start + length; at++) if (bytes.getUint8(at) !== bytes.getUint8(at - length)) return false;
  return true;
}

/** The result holds samples of the last channel. It does not yet hold their values. */
export function sampleBlocks(grid: Grid): Blocks {
  const { size, channels, samples } = grid;
  const [columns, rows, slices] = size;
  let side = Math.max(...size) < 128 ? 4 : 8;
  while (blockCounts(size, side).reduce((all, count) => all * count) > MOST_BLOCKS) side *= 2;
  const [across, deep, high] = blockCounts(size, side);
  const lows = new Float32Array(across * deep * high).fill(Infinity);
  const highs = new Float32Array(lows.length).fill(-Infinity);
  const ends = new Float32Array(2 * across);
  const addRow = (first: number): void => {
    for (let x = 0; x < across; x++) {
      if ((ends[2 * x] as number) < (lows[first + x] as number)) lows[first + x] = ends[2 * x] as number;
      if ((ends[2 * x + 1] as number) > (highs[first + x] as number)) highs[first + x] = ends[2 * x + 1] as number;
    }
  };

  const bytes = new DataView(samples.buffer, samples.byteOffset, samples.byteLength);
  const rowBytes = columns * channels * samples.BYTES_PER_ELEMENT;
  const blocksOfRows = Array.from({ length: rows }, (_, row) => blocksOf(row, side, deep));
  for (let slice = 0, row = 0; slice < slices; slice++) {
    const blocksOfSlice = blocksOf(slice, side, high);
    for (let y = 0; y < rows; y++, row++) {
      const isRepeated = row > 0 && repeats(bytes, row * rowBytes, rowBytes);
      // Unless it starts a block, a repeated row adds nothing.
      if (isRepeated && y % side > 0) continue;
      if (!isRepeated) measureRow(grid, (row * columns + 1) * channels - 1, side, ends);
      for (const blockZ of blocksOfSlice)
        for (const blockY of blocksOfRows[y] ?? []) addRow((blockZ * deep + blockY) * across);
    }
  }
  return { side, size: [across, deep, high], lows, highs };
}
