import { existsSync, readdirSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { DiskCache } from '../../../../player/host/show/files/disk-cache.ts';
import { locate } from '../../../../player/host/show/files/search.ts';
import { MovieConverter } from '../../../../player/host/show/media/movie-converter.ts';
import { openShow } from '../../../../player/host/show/open-show.ts';
import { durationOf } from '../../../../player/timeline/steps/steps.ts';
import { countingMovie, ffmpegFile } from '../../../support/movies.ts';
import { writeFolder, writeShow } from '../../../support/shows.ts';

async function setUp(name, codec, more = {}) {
  const [folder, cache] = [writeFolder(), writeFolder()];
  ffmpegFile(name, [...countingMovie({ seconds: 1, fps: 25 }), ...codec.split(' ')], folder);
  const work = [];
  const environment = { PATH: process.env.PATH, XDG_CACHE_HOME: cache, ...more };
  const movies = new MovieConverter({ environment, onWork: (each) => work.push(each) });
  const find = () => locate(name, { folders: [folder], variables: {} });
  return { movies, work, find, folder, cached: () => readdirSync(join(cache, 'p3d-player/movies')) };
}

describe('old codecs', () => {
  test.each([
    ['a.mov', '-c:v mjpeg', 'Photo-JPEG'],
    ['a.mov', '-c:v qtrle', 'Animation'],
    ['a.mov', '-c:v prores', 'ProRes'],
    ['a.mpg', '-c:v mpeg1video', 'MPEG-1'],
    ['a.mpg', '-c:v mpeg2video', 'MPEG-2'],
    ['a.avi', '-c:v mpeg4', 'MPEG-4 Part 2'],
    ['a.ogv', '-c:v libtheora', 'Theora'],
    ['a.wmv', '-c:v wmv2', 'WMV'],
  ])('without ffmpeg, %s made with %s is refused by the name %s', async (name, codec, codecName) => {
    const { movies, find } = await setUp(name, codec, { PATH: '' });
    const { problem } = await movies.playable(await find()).catch((error) => error);
    expect(problem).toMatchObject({ code: 'no-ffmpeg', message: expect.stringContaining(codecName) });
    expect(problem.advice).toContain('Install ffmpeg');
  });

  test('H.264 plays as it is', async () => {
    const { movies, find, work } = await setUp('a.mp4', '-c:v libx264 -pix_fmt yuv420p');
    expect(await movies.playable(await find())).toMatchObject({ copy: null, facts: { seconds: 1 } });
    expect(await movies.check(await find())).toEqual([]);
    expect(work).toEqual([]);
  });

  test('a file is converted once, with progress, and again when it changes', async () => {
    const { movies, find, work, cached, folder } = await setUp('a.mov', '-c:v mjpeg');
    expect(await movies.check(await find())).toMatchObject([{ code: 'movie-converted' }]);
    const [first, second] = await Promise.all([movies.playable(await find()), movies.playable(await find())]);
    expect(first.facts.video).toMatchObject({ format: 'VP9', framesPerSecond: 25 });
    expect([second.copy, (await movies.playable(await find())).copy]).toEqual([first.copy, first.copy]);
    expect(work[0]).toMatchObject({ text: 'Converting a.mov', percent: 0 });
    expect(work.filter(({ done }) => done)).toHaveLength(1);

    ffmpegFile('a.mov', [...countingMovie({ seconds: 2 }), '-c:v', 'mjpeg'], folder);
    expect((await movies.playable(await find())).facts.seconds).toBeCloseTo(2, 1);
    expect(cached()).toHaveLength(2);
  });

  test('transparency is kept', async () => {
    const { movies, find } = await setUp('a.mov', '-c:v qtrle -pix_fmt argb');
    expect((await movies.playable(await find())).facts.video.alpha).toBe(true);
  });

  test.runIf(process.platform !== 'win32')('a conversion that fails half way leaves nothing behind', async () => {
    const P3D_FFMPEG = join(writeFolder(), 'ffmpeg');
    // biome-ignore lint/suspicious/noTemplateCurlyInString: This is the shell's syntax.
    const script = '#!/bin/sh\nfor last; do :; done\necho half > "${last#file:}"\necho "disk on fire" >&2\nexit 1\n';
    writeFileSync(P3D_FFMPEG, script, { mode: 0o755 });
    const { movies, find, cached } = await setUp('a.mov', '-c:v mjpeg', { P3D_FFMPEG });
    await expect(movies.playable(await find())).rejects.toThrow(/Cannot convert .*a\.mov: disk on fire/);
    expect(cached()).toEqual([]);
  });
});

test('the cache removes the least recently used file when it is too large', async () => {
  const cache = new DiskCache(writeFolder(), 250);
  const make = (key) => cache.getOrCreate(key, 'bin', async (path) => writeFileSync(path, Buffer.alloc(100)));
  const [a, b] = [await make('a'), await make('b')];
  const { utimes } = await import('node:fs/promises');
  await Promise.all([utimes(a, 1000, 1000), utimes(b, 2000, 2000)]);
  await cache.find('a', 'bin');
  const c = await make('c');
  expect([a, b, c].map(existsSync)).toEqual([true, false, true]);
  expect(statSync(c).size).toBe(100);
});

describe('<duration>movie</duration>', () => {
  const movie = () => ({ 'a.mp4': ffmpegFile('a.mp4', [...countingMovie({ seconds: 6 }), '-pix_fmt', 'yuv420p']) });

  test('lasts from the delay to the stop, and what is left of it on the next layer', async () => {
    const { show } = await openShow(
      writeShow(
        `<slide><layer><duration>movie</duration><image delay="1" start="2" stop="5">a.mp4</image></layer></slide>
         <slide><layer><duration>2</duration><image>a.mp4</image></layer><layer><duration>movie</duration></layer></slide>`,
        movie(),
      ),
    );
    expect(durationOf(show, { slide: 0, layer: 0 }, 1)).toBeCloseTo(4);
    expect(durationOf(show, { slide: 1, layer: 1 }, 1)).toBeCloseTo(4);
  });

  test('with no movie, the next duration applies, with a warning', async () => {
    const { show, problems } = await openShow(
      writeShow('<duration>7</duration><slide><layer><duration>movie</duration><bullet>a</bullet></layer></slide>'),
    );
    expect(durationOf(show, { slide: 0, layer: 0 }, 1)).toBe(7);
    expect(problems).toMatchObject([{ code: 'no-movie-to-wait-for', line: 1 }]);
  });
});
