/**
 * These tests cover the sources of a picture other than a plain file: stereo pictures, sequences, animations and PDFs.
 */
import { encode } from 'jpeg-js';
import { expect, it } from 'vitest';
import { DISPARITY, makeMpo } from '../../formats/picture/mpo-sample.ts';
import {
  BLUE,
  GREEN,
  isNear,
  makePng,
  openStills,
  playShow,
  RED,
  WHITE,
  writeShow,
  YELLOW,
} from '../../support/index.ts';
import { countingMovie, ffmpegFile, frameIn, watchVideos } from '../../support/movies.ts';

const slides = (...objects) => objects.map((object) => `<slide><layer>${object}</layer></slide>`).join('');
const jpegOf = (paint, width, height) => {
  const pixels = Array.from({ length: width * height }, (_, at) => [...paint(at % width), 255]);
  return encode({ width, height, data: Buffer.from(pixels.flat()) }, 100).data;
};
const redThenGreen = (along) => (along < 32 ? RED : GREEN);

const STEREO_FILES = {
  'red.png': makePng(RED),
  'green.png': makePng(GREEN),
  'across.png': makePng(redThenGreen, 64, 32),
  'down.png': makePng((_x, y) => redThenGreen(y), 32, 64),
  'crossed.PNS': makePng(redThenGreen, 64, 32),
  'crossed.jps': jpegOf(redThenGreen, 64, 32),
  'camera.mpo': makeMpo([RED, GREEN].map((color) => [jpegOf(() => color, 16, 16), DISPARITY])),
};
const pair = (right) =>
  `<stereo_pair scale="0.25"><image_left>red.png</image_left><image_right>${right}</image_right></stereo_pair>`;
const image = (file, stereo) => `<image scale="0.25" ${stereo ? `stereo="${stereo}"` : ''}>${file}</image>`;
/**
 * Each case gives an object, its colour in the left eye and in the right eye, and its height when it is 80 pixels wide.
 */
const STEREO_CASES = [
  [pair('green.png'), RED, GREEN, 80],
  [pair('missing.png'), RED, RED, 80],
  [image('across.png', 'left-right'), RED, GREEN, 80],
  [image('across.png', 'Right_Left'), GREEN, RED, 80],
  [image('across.png', 'left-right half'), RED, GREEN, 40],
  [image('down.png', 'top-bottom'), RED, GREEN, 80],
  [image('down.png', 'bottom-top half'), GREEN, RED, 160],
  [image('crossed.PNS'), GREEN, RED, 80],
  [image('crossed.jps'), GREEN, RED, 80],
  [image('crossed.jps', 'left-right'), RED, GREEN, 80],
  [image('camera.mpo'), RED, GREEN, 80],
];

it('gives each eye its own picture, at its own shape', async () => {
  const movie = ffmpegFile('pair.mp4', [...countingMovie(), '-vf', 'pad=160:64:0:0:white', '-pix_fmt', 'yuv420p']);
  const xml = slides(...STEREO_CASES.map(([object]) => object), '<image stereo="left-right">pair.mp4</image>');
  const { still, problems, page } = await openStills(writeShow(xml, { ...STEREO_FILES, 'pair.mp4': movie }), {
    width: 640,
    flags: { stereo: 'HORIZONTAL_SPLIT' },
    beforeLoad: watchVideos,
  });
  for (const [index, [object, left, right, height]] of STEREO_CASES.entries()) {
    const pixels = await still(`${index + 1}.1@0`);
    const seen = [isNear(pixels.onSlide(0.25, 0.5), left), isNear(pixels.onSlide(0.75, 0.5), right)];
    expect([...seen, pixels.bounds((color) => Math.max(...color) > 100).height], object).toEqual([true, true, height]);
  }
  expect(problems).toMatchObject([{ message: expect.stringContaining('missing.png') }]);

  const pixels = await still(`${STEREO_CASES.length + 1}.1@2.5`);
  expect([frameIn(pixels, 0, 0.5), frameIn(pixels, 0.5, 1)]).toEqual([25, 1023]);
  expect(await page.evaluate(() => globalThis.videos.length)).toBe(1);
});

/**
 * Makes a PDF with a page of 200 by 100 points for each colour. The colour fills the page's left half, and a word in
 * Helvetica stands on the right.
 */
function makePdf(colors) {
  const pages = colors.flatMap((color, page) => {
    const content = `${color.map((part) => part / 255).join(' ')} rg 0 0 100 100 re f BT /F 40 Tf 110 10 Td (Hi) Tj ET`;
    return [
      `<</Type/Page/Parent 2 0 R/MediaBox[0 0 200 100]/Contents ${4 + 2 * page} 0 R
        /Resources<</Font<</F<</Type/Font/Subtype/Type1/BaseFont/Helvetica>>>>>>>>`,
      `<</Length ${content.length}>>\nstream\n${content}\nendstream`,
    ];
  });
  const kids = colors.map((_, page) => `${3 + 2 * page} 0 R`).join(' ');
  const objects = ['<</Type/Catalog/Pages 2 0 R>>', `<</Type/Pages/Count ${colors.length}/Kids[${kids}]>>`, ...pages];
  return `%PDF-1.4\n${objects.map((body, at) => `${at + 1} 0 obj\n${body}\nendobj\n`).join('')}trailer<</Root 1 0 R>>\n%%EOF`;
}

const SEQUENCE = {
  'frames/f1.png': makePng(RED),
  'frames/f2.png': makePng(GREEN),
  'frames/f3.png': 'damaged',
  'frames/f10.png': makePng(BLUE),
};

it('shows a pair’s left picture in mono, and the right frame or page of each other source', async () => {
  const files = { ...STEREO_FILES, ...SEQUENCE, 'talk.pdf': makePdf([RED, BLUE]), 'bad.pdf': 'no' };
  for (const name of ['count.gif', 'count.apng']) files[name] = ffmpegFile(name, countingMovie({ seconds: 2 }));
  const xml = slides(
    pair('green.png'),
    '<imagesequence fps="2">frames</imagesequence>',
    '<imagesequence duration="8" looping="on">frames/f*.png</imagesequence>',
    '<image looping="on">count.gif</image>',
    '<image>count.apng</image>',
    '<pdf page="1" background="YELLOW">talk.pdf</pdf><pdf page="2">talk.pdf</pdf><pdf>bad.pdf</pdf>',
  );
  const { still, problems } = await openStills(writeShow(`${xml}<pdf_document>talk.pdf</pdf_document>`, files));
  const expected = { '1.1@0': RED, '2.1@0.49': RED, '2.1@0.5': GREEN, '2.1@9': BLUE, '3.1@7': BLUE, '3.1@10': GREEN };
  for (const [at, color] of Object.entries(expected)) expect((await still(at)).center, at).toEqual(color);
  expect((await still('1.1@0')).count(GREEN)).toBe(0);
  await still('2.1@1');
  for (const [at, frame] of Object.entries({ '4.1@1.3': 13, '4.1@2.7': 7, '5.1@0.4': 4, '5.1@9': 19 })) {
    expect(frameIn(await still(at)), at).toBe(frame);
  }

  const page = await still('6.1@0');
  expect([page.onSlide(0.25, 0.5), page.onSlide(0.9, 0.7)]).toEqual([BLUE, YELLOW]);
  expect(page.bounds(BLUE)).toMatchObject({ left: 0, height: 160 });
  expect(page.bounds(BLUE).width, 'the word').toBeGreaterThan(200);
  const [first, second] = [await still('7.1@0'), await still('8.1@0')];
  expect([first.onSlide(0.25, 0.5), first.onSlide(0.9, 0.7), second.onSlide(0.25, 0.5)]).toEqual([RED, WHITE, BLUE]);
  expect(problems.map(({ code }) => code).sort()).toEqual(['pdf-no-such-page', 'pdf-unreadable', 'picture-format']);
});

it('scrubs a sequence with the pointer, and plays one on the clock', async () => {
  const xml = slides(
    '<imagesequence interaction_mode="USE_MOUSE_X_POSITION">frames</imagesequence>',
    '<imagesequence fps="0.01">frames</imagesequence>',
  );
  const { page, colorAt, pageErrors } = await playShow(writeShow(xml, SEQUENCE), { beforeLoad: watchVideos });
  await page.waitForSelector('[data-step="1.1"]');
  for (const [x, color] of [
    [310, BLUE],
    [10, RED],
    [120, GREEN],
  ]) {
    await page.mouse.move(x, 60);
    await expect.poll(colorAt).toEqual(color);
  }
  await page.keyboard.press('n');
  await expect.poll(colorAt).toEqual(RED);
  await page.evaluate(() => globalThis.skip(310));
  await expect.poll(colorAt).toEqual(BLUE);
  expect(pageErrors).toEqual([]);
});
