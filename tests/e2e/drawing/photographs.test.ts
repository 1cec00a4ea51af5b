/** A JPEG that is shown small is decoded at a reduced size, in steps of an eighth. These tests check that path. */
import { expect, test } from 'vitest';
import { withOrientation } from '../../formats/picture/samples.ts';
import { BLACK, isNear, openStills, writeShow } from '../../support/index.ts';
import { ffmpegFile } from '../../support/movies.ts';

const photograph = (size) =>
  ffmpegFile('a.jpg', ['-f', 'lavfi', '-i', `rgbtestsrc=s=160x120,scale=${size}`, '-frames:v', '1', '-q:v', '2']);

async function open(pictures: Buffer[]) {
  const files = Object.fromEntries(pictures.map((bytes, index) => [`${index}.jpg`, bytes]));
  const slides = Object.keys(files).map((name) => `<slide><layer><image scale="0.5">${name}</image></layer></slide>`);
  return openStills(writeShow(slides.join(''), files));
}

test('in each of the eight orientations, it looks as one that is decoded whole', async () => {
  const [large, small] = [photograph('1203x902'), photograph('160x120')];
  const { still, problems } = await open(
    [1, 2, 3, 4, 5, 6, 7, 8].flatMap((way) => [large, small].map((bytes) => withOrientation(bytes, way))),
  );
  const seen = [];
  for (let slide = 1; slide < 16; slide += 2) {
    const [reduced, whole] = [await still(`${slide}.1@0`), await still(`${slide + 1}.1@0`)];
    expect(reduced.differenceFrom(whole, 60), `slide ${slide}`).toBeLessThan(1500);
    for (const other of seen) expect(reduced.differenceFrom(other, 60)).toBeGreaterThan(3000);
    seen.push(reduced);
  }
  expect(problems).toEqual([]);
});

test('one with a damaged EXIF block still shows', async () => {
  const bytes = withOrientation(photograph('1203x902'), 6);
  bytes.writeUInt32BE(0x7fffffff, 16);
  const { still } = await open([bytes]);
  expect((await still()).bounds((color) => !isNear(color, BLACK)).width).toBeGreaterThan(130);
});
