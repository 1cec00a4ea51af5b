import fc from 'fast-check';
import { expect, test } from 'vitest';
import { mpoViews } from '../../../player/formats/picture/mpo.ts';
import { DISPARITY, makeMpo, THUMBNAIL } from './mpo-sample.ts';

const jpeg = (mark) => Uint8Array.of(0xff, 0xd8, 0xff, 0xda, mark, 0xff, 0xd9);
const camera = (little) =>
  makeMpo(
    [
      [jpeg(1), DISPARITY],
      [jpeg(2), THUMBNAIL],
      [jpeg(3), DISPARITY],
    ],
    little,
  );

test.each([true, false])('an MPO gives its viewpoints, without thumbnails (little-endian: %s)', (little) => {
  const views = mpoViews(camera(little));
  expect(views).toHaveLength(2);
  expect([...views[1]]).toEqual([...jpeg(3)]);
});

test('a plain JPEG is its only view', () => {
  expect(mpoViews(jpeg(1))).toEqual([jpeg(1)]);
});

test('a cut or corrupt MPO still gives its first view', () => {
  const whole = camera(true);
  const damage = fc.array(fc.tuple(fc.nat(whole.length - 1), fc.nat(255)), { maxLength: 6 });
  fc.assert(
    fc.property(damage, fc.nat(whole.length), (changes, length) => {
      const bytes = Uint8Array.from(whole);
      for (const [at, value] of changes) bytes[at] = value;
      expect(mpoViews(bytes.subarray(0, length)).length).toBeGreaterThan(0);
    }),
    { seed: 3, numRuns: 1000 },
  );
});
