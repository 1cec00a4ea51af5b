/** These tests draw movies whose own tags say that they are HDR or stereo. */
import { readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, test } from 'vitest';
import { BLUE, isNear, openStills, playShow, RED, runCli, writeShow } from '../../support/index.ts';
import { ffmpegFile, hdrMovie, twoHalvesMovie } from '../../support/movies.ts';

const slides = (...objects) => objects.map((object) => `<slide><layer>${object}</layer></slide>`).join('');
const PAPER = [238, 238, 238];
const tagged = (mode, ...more) =>
  ffmpegFile('a.mkv', [...twoHalvesMovie(), '-metadata:s:v', `stereo_mode=${mode}`, ...more]);
const FILES = {
  'hlg.webm': ffmpegFile('a.webm', hdrMovie('hlg')),
  'pq.webm': ffmpegFile('a.webm', hdrMovie('pq')),
  'crossed.mkv': tagged('right_left'),
  // Like mkvmerge, this gives the whole frame's size where one view's belongs, which makes a browser stretch the frame.
  'stretched.mkv': tagged('left_right', '-aspect', '8', '-bsf:v', 'h264_metadata=sample_aspect_ratio=1'),
  'old.mkv': tagged('right_left', '-c:v', 'mpeg4'),
  'rows.mkv': tagged('row_interleaved_lr'),
};

test.each([
  ['ffmpeg', {}],
  ['the page', { P3D_FFMPEG: 'missing-ffmpeg' }],
])('HDR is tone-mapped by %s, in stills and live', async (_, variables) => {
  const show = writeShow(slides('<image>hlg.webm</image>', '<image>pq.webm</image>'), FILES);
  const options = { environment: { ...process.env, ...variables } };
  const { still, problems } = await openStills(show, options);
  for (const at of ['1.1@0', '2.1@0']) {
    const pixels = await still(at);
    expect(pixels.onSlide(0.75, 0.5)).toSatisfy((color) => isNear(color, PAPER));
    expect(pixels.onSlide(0.25, 0.5)).toSatisfy((color) => isNear(color, [0, 0, 0]));
  }
  expect(problems).toEqual([]);
  const { colorAt, pageErrors } = await playShow(show, options);
  await expect.poll(() => colorAt(0.75, 0.5)).toSatisfy((color) => isNear(color, PAPER));
  expect(pageErrors).toEqual([]);
});

test('a stereo tag chooses the left view, unless the show says otherwise', async () => {
  const cases = [
    ['<image>crossed.mkv</image>', BLUE, 320, 160],
    ['<image>old.mkv</image>', BLUE, 320, 160],
    ['<image>stretched.mkv</image>', RED, 320, 160],
    ['<image stereo="left-right">crossed.mkv</image>', RED, 320, 160],
    ['<image stereo="right-left">stretched.mkv</image>', BLUE, 320, 160],
    ['<image stereo="off">stretched.mkv</image>', RED, 160, 80],
    ['<image>rows.mkv</image>', RED, 160, 80],
  ] as const;
  const { still, problems } = await openStills(writeShow(slides(...cases.map(([xml]) => xml)), FILES));
  for (const [index, [xml, color, width, height]] of cases.entries()) {
    const bounds = (await still(`${index + 1}.1@0`)).bounds(color, 60);
    expect(bounds, xml).toMatchObject({ width: expect.closeTo(width, -1), height: expect.closeTo(height, -1) });
  }
  expect(problems).toMatchObject([{ code: 'movie-stereo-layout', line: 1 }]);
});

test('each eye sees its own view', async () => {
  const show = writeShow(slides('<image>crossed.mkv</image>'), FILES);
  const pixels = await (await openStills(show, { flags: { stereo: 'HORIZONTAL_SPLIT' } })).still();
  expect([isNear(pixels.onSlide(0.25, 0.5), BLUE, 60), isNear(pixels.onSlide(0.75, 0.5), RED, 60)]).toEqual([
    true,
    true,
  ]);
});

test('check, info and a site know the tags', async () => {
  const names = ['old.mkv', 'rows.mkv', 'hlg.webm'];
  const show = writeShow(slides(...names.map((name) => `<image>${name}</image>`)), FILES);
  const site = join(dirname(show), 'site');
  const [check, info] = await Promise.all(
    [['check'], ['info'], ['export', '--out', site]].map((words) => runCli([...words, show])),
  );
  for (const code of ['movie-stereo', 'movie-stereo-layout', 'movie-hdr']) expect(check.stdout).toContain(`[${code}]`);
  expect(info.stdout).toMatch(/stereo right-left.*alternate rows.*HLG HDR/s);
  const { movies } = JSON.parse(readFileSync(join(site, 'show.json'), 'utf8')).shows[0];
  // The movies load side by side, so the order of their entries varies.
  expect(Object.fromEntries(Object.values(movies).map((movie) => [movie.file.path, movie]))).toMatchObject({
    'old.mkv': { file: { url: expect.stringMatching(/webm$/) }, stereo: { direction: 'across', first: 'right' } },
    'rows.mkv': { stereo: { unsupported: 'in alternate rows' } },
    'hlg.webm': { hdr: null },
  });
});
