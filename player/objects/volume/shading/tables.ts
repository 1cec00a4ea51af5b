/** Turns the rows of a transfer function into the tables that rays look colours up in. */
import type { TransferRow } from '../../../formats/volume/description.ts';

/** Present3D's table has this many cells. */
export const COLOR_CELLS = 1024;
export const SEGMENT_CELLS = 256;
/** A transfer function's alpha is the opacity of this length, as a fraction of the volume's longest side. */
export const OPACITY_LENGTH = 0.005;

/** Returns the red, green, blue and alpha of evenly spaced values, from the first row's to the last's. */
export function colorTable(rows: readonly TransferRow[]): Float32Array<ArrayBuffer> {
  const table = new Float32Array(4 * COLOR_CELLS);
  const [first = 0, last = 0] = [rows[0]?.[0], rows.at(-1)?.[0]];
  for (let cell = 0, next = 0; cell < COLOR_CELLS; cell++) {
    const value = first + ((last - first) * cell) / (COLOR_CELLS - 1);
    while (next < rows.length - 1 && (rows[next] as TransferRow)[0] < value) next++;
    const below = rows[Math.max(0, next - 1)] as TransferRow;
    const above = rows[next] as TransferRow;
    const share = above[0] > below[0] ? Math.min(1, (value - below[0]) / (above[0] - below[0])) : 0;
    for (let channel = 1; channel <= 4; channel++)
      table[4 * cell + channel - 1] = (below[channel] as number) * (1 - share) + (above[channel] as number) * share;
  }
  return table;
}

/**
 * Returns the pre-integrated table. For a piece of a ray along which the value runs evenly from the column's to the row's,
 * it has the mean extinction for `OPACITY_LENGTH`, after the mean colour multiplied by that. So a thin surface between two
 * samples is neither missed nor counted twice.
 */
export function segmentTable(colors: Float32Array, alpha: number, cutoff: number): Float32Array<ArrayBuffer> {
  const sums = new Float64Array(4 * (COLOR_CELLS + 1));
  for (let at = 0; at < colors.length; at += 4) {
    const opacity = Math.min(0.999, (colors[at + 3] as number) * alpha);
    const extinction = opacity > Math.max(0, cutoff) ? -Math.log(1 - opacity) : 0;
    for (let channel = 0; channel < 4; channel++)
      sums[at + 4 + channel] =
        (sums[at + channel] as number) + extinction * (channel < 3 ? (colors[at + channel] as number) : 1);
  }
  const cells = Int32Array.from({ length: SEGMENT_CELLS }, (_, index) =>
    Math.round((index * (COLOR_CELLS - 1)) / (SEGMENT_CELLS - 1)),
  );
  const table = new Float32Array(4 * SEGMENT_CELLS ** 2);
  let at = 0;
  for (const to of cells) {
    for (let column = 0; column < SEGMENT_CELLS; column++) {
      const low = Math.min(cells[column] as number, to);
      const end = Math.max(cells[column] as number, to) + 1;
      for (let channel = 0; channel < 4; channel++)
        table[at++] = ((sums[4 * end + channel] as number) - (sums[4 * low + channel] as number)) / (end - low);
    }
  }
  return table;
}
