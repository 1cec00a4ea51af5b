import fc from 'fast-check';
import { expect, it } from 'vitest';
import { readPanorama } from '../../player/formats/panorama.ts';
import { SEEDED } from '../schema/reading.ts';
import { makeExr, makeHdr } from '../support/panoramas.ts';

const read = (bytes) => readPanorama(new Uint8Array(bytes).buffer, 'sky');
const SKY = (_, y) => (y < 8 ? [0.5, 1, 8] : [2, 0.5, 0]);
const REFUSED = { problem: { code: 'environment-unreadable' } };

it.each([
  ['Radiance', makeHdr],
  ['OpenEXR', makeExr],
])('reads %s as linear light, bottom row first', async (_, make) => {
  const { width, height, values } = await read(await make(SKY));
  expect([width, height]).toEqual([32, 16]);
  const near = (color) => color.map((value) => expect.closeTo(value, 1));
  expect([...values.slice(0, 4), ...values.slice(-4)]).toEqual(near([2, 0.5, 0, 1, 0.5, 1, 8, 1]));
});

it('keeps the whole light of a small sun when it reduces a wide panorama', async () => {
  const { width, values } = await read(makeHdr((x, y) => (x === 5 && y === 1 ? [4096, 0, 0] : [0, 0, 0]), 4096, 4));
  expect(width).toBe(1024);
  expect(values[4] / (4096 / 16)).toBeCloseTo(1, 1);
});

it('refuses another kind of file, and one that is too large to hold', async () => {
  await expect(read(Buffer.from('\x89PNG'))).rejects.toThrow('neither a Radiance nor an OpenEXR');
  await expect(read(Buffer.from('#?RADIANCE\n\n-Y 40000 +X 80000\n'))).rejects.toThrow('80000 × 40000');
});

it('refuses an OpenEXR file that is cut short anywhere in its header', async () => {
  const file = await makeExr(SKY);
  for (let length = 0; length < 300; length++)
    await expect(read(file.subarray(0, length))).rejects.toMatchObject(REFUSED);
});

it('reads a damaged file to finite values, or refuses it with a message', async () => {
  const files = [makeHdr(SKY), await makeExr(SKY)];
  await fc.assert(
    fc.asyncProperty(fc.constantFrom(...files), fc.nat(), fc.nat(255), fc.boolean(), async (file, at, byte, isCut) => {
      const damaged = isCut ? file.subarray(0, at % file.length) : file.with(at % file.length, byte);
      await read(damaged).then(
        ({ values }) => expect(values.every(Number.isFinite)).toBe(true),
        (error) => expect(error).toMatchObject(REFUSED),
      );
    }),
    SEEDED,
  );
});
