/**
 * Renumbers the indices in `lists` in place, from 0, in order of first appearance. Returns the old index for each new
 * one. `scratch` must hold a 0 at every old index, and does so again afterwards.
 */
export function renumber(lists: readonly (Int32Array | Uint32Array)[], scratch: Int32Array): Uint32Array {
  const total = lists.reduce((sum, { length }) => sum + length, 0);
  const olds = new Uint32Array(Math.min(scratch.length, total));
  let count = 0;
  for (const values of lists) {
    for (let at = 0; at < values.length; at++) {
      const old = values[at] as number;
      if (scratch[old] === 0) {
        olds[count++] = old;
        scratch[old] = count;
      }
      values[at] = (scratch[old] as number) - 1;
    }
  }
  for (let at = 0; at < count; at++) scratch[olds[at] as number] = 0;
  return olds.subarray(0, count);
}
