import { expect, test } from 'vitest';
import { BATCH_TRIANGLES, flushInBatches } from '../../player/render/batched-flush.ts';

const [LINES, TRIANGLES, UNSIGNED_SHORT, UNSIGNED_INT] = [1, 4, 0x1403, 0x1405];
const PORTION = 3 * BATCH_TRIANGLES;

function callsFor(...draws) {
  const calls = [];
  const drawElements = (_mode, count, _type, offset) => calls.push([count, offset]);
  const context = { TRIANGLES, UNSIGNED_SHORT, UNSIGNED_INT, drawElements, flush: () => calls.push('flush') };
  flushInBatches(context);
  for (const draw of draws) context.drawElements(...draw);
  return calls;
}

test.each([
  [UNSIGNED_SHORT, 2],
  [UNSIGNED_INT, 4],
])('a dense mesh is drawn whole, in portions', (type, bytes) => {
  expect(callsFor([TRIANGLES, 2 * PORTION + 6, type, 12])).toEqual([
    [PORTION, 12],
    'flush',
    [PORTION, 12 + PORTION * bytes],
    'flush',
    [6, 12 + 2 * PORTION * bytes],
  ]);
});

test('small meshes share a portion, and one with a corner to spare shifts no later triangle', () => {
  expect(callsFor([TRIANGLES, PORTION - 2, UNSIGNED_INT, 0], [TRIANGLES, 9, UNSIGNED_INT, 0])).toEqual([
    [PORTION - 3, 0],
    [3, 0],
    'flush',
    [6, 12],
  ]);
});

test('lines are left alone', () => {
  expect(callsFor([LINES, 2 * PORTION, UNSIGNED_INT, 0])).toEqual([[2 * PORTION, 0]]);
});
