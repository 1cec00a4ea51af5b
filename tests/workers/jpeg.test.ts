import fc from 'fast-check';
import { encode } from 'jpeg-js';
import { expect, test } from 'vitest';
import { reductionOf } from '../../player/workers/jpeg.ts';
import { withOrientation } from '../formats/picture/samples.ts';

const JPEG = encode({ width: 80, height: 40, data: Buffer.alloc(80 * 40 * 4) }).data;
const reduce = (bytes, width) =>
  reductionOf(new Uint8Array(bytes).buffer, (natural) => ({ width, height: (width * natural.height) / natural.width }));

test('a JPEG is decoded at the fewest eighths that give the size wanted, up to a half', () => {
  expect([10, 11, 40, 41].map((width) => reduce(JPEG, width)?.eighths)).toEqual([1, 2, 4, undefined]);
});

test('the size wanted is that of the upright picture', () => {
  expect(reduce(withOrientation(JPEG, 6), 10)).toEqual({
    natural: { width: 40, height: 80 },
    sideways: true,
    eighths: 2,
  });
  expect(reduce(withOrientation(JPEG, 3), 10)).toEqual({
    natural: { width: 80, height: 40 },
    sideways: false,
    eighths: 1,
  });
});

test('a damaged header gives a sound reduction, or none', () => {
  const sound = withOrientation(JPEG, 6);
  const damage = fc.array(fc.tuple(fc.nat(220), fc.nat(255)), { maxLength: 6 });
  fc.assert(
    fc.property(damage, fc.nat(sound.length), (changes, length) => {
      const bytes = Buffer.from(sound);
      for (const [at, value] of changes) bytes[at] = value;
      expect([undefined, 1, 2, 3, 4]).toContain(reduce(bytes.subarray(0, length), 10)?.eighths);
    }),
    { seed: 8, numRuns: 500 },
  );
});
