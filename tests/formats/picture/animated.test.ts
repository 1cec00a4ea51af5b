import fc from 'fast-check';
import { PNG } from 'pngjs';
import { expect, test } from 'vitest';
import { splitApng } from '../../../player/formats/picture/animated/apng.ts';
import { splitGif } from '../../../player/formats/picture/animated/gif.ts';
import { splitWebp } from '../../../player/formats/picture/animated/webp.ts';
import { countingMovie, ffmpegFile } from '../../support/movies.ts';

const sample = (name, ...codec) => ffmpegFile(name, [...countingMovie({ seconds: 1, fps: 5 }), ...codec]);
const FORMATS = [
  ['GIF', splitGif, sample('a.gif')],
  ['APNG', splitApng, sample('a.apng')],
  ['WebP', splitWebp, sample('a.webp', '-c:v', 'libwebp_anim')],
];

test.each(FORMATS)('%s is split into its frames, and keeps the whole ones when it is cut short', (_, split, bytes) => {
  const { width, height, frames } = split(bytes);
  expect([width, height, frames.map(({ seconds }) => seconds)]).toEqual([80, 64, [0.2, 0.2, 0.2, 0.2, 0.2]]);
  expect(split(bytes.subarray(0, -20)).frames).toHaveLength(4);
});

test('a frame of an APNG is a sound PNG of its own size', () => {
  for (const { file, width, height } of splitApng(FORMATS[1][2]).frames)
    expect(PNG.sync.read(Buffer.concat(file()))).toMatchObject({ width, height });
});

test.each(FORMATS)('a damaged %s gives frames or none, and never throws', (_, split, bytes) => {
  const place = fc.nat(bytes.length);
  fc.assert(
    fc.property(place, fc.constantFrom(0, 1, 0x21, 0x2c, 0x80, 0xff), place, (at, byte, cut) => {
      const damaged = Uint8Array.from(bytes).fill(byte, at, at + 3);
      for (const { file, x, y, width, height, seconds } of split(damaged.subarray(0, at + cut)).frames)
        expect([x, y, width, height, seconds, file().length].every((value) => value >= 0)).toBe(true);
    }),
    { seed: 1, numRuns: 1000 },
  );
});
