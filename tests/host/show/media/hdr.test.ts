import { execFileSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { DiskCache } from '../../../../player/host/show/files/disk-cache.ts';
import { locate } from '../../../../player/host/show/files/search.ts';
import { CONVERSION_VERSION } from '../../../../player/host/show/media/ffmpeg.ts';
import { hasOnlyDolbyColors, hdrOf } from '../../../../player/host/show/media/hdr.ts';
import { MovieConverter } from '../../../../player/host/show/media/movie-converter.ts';
import { TONE_TABLE_SIZE, toneTable } from '../../../../player/protocol/media/tone-map.ts';
import { ffmpegFile, hdrMovie } from '../../../support/movies.ts';
import { writeFolder } from '../../../support/shows.ts';

const [HEVC, VP9, AV1] = ['libx265 -x265-params log-level=none', 'libvpx-vp9', 'libaom-av1 -cpu-used 8'];

async function setUp(name, transfer, codec, more = {}) {
  const [folder, cache] = [writeFolder(), writeFolder()];
  ffmpegFile(name, [...hdrMovie(transfer), '-c:v', ...codec.split(' ')], folder);
  const movies = new MovieConverter({ environment: { PATH: process.env.PATH, XDG_CACHE_HOME: cache, ...more } });
  return { movies, cache, file: await locate(name, { folders: [folder], variables: {} }) };
}

/** Returns the grey levels of the left and the right half of a movie's first frame. */
function levelsOf(path: string): number[] {
  const grey = execFileSync('ffmpeg', ['-v', 'error', '-i', path, ...'-pix_fmt gray -f rawvideo -'.split(' ')]);
  return [grey[8], grey[56]];
}

describe('an HDR movie', () => {
  test.each([
    ['a.mov', 'hlg', HEVC],
    ['a.mp4', 'pq', HEVC],
    ['a.webm', 'hlg', VP9],
    ['a.mp4', 'pq', AV1],
  ])('%s in %s, made with %s, plays from a tone-mapped copy', async (name, transfer, codec) => {
    const { movies, file } = await setUp(name, transfer, codec);
    expect(await movies.check(file)).toMatchObject([{ code: 'movie-hdr', severity: 'note' }]);
    const { copy, facts, warnings } = await movies.playable(file);
    expect([facts.video.hdr, warnings]).toEqual([null, []]);
    expect(levelsOf(copy)).toEqual([expect.closeTo(0, -1), expect.closeTo(238, -1)]);
  });

  test('is not played from a copy that was cached without tone mapping', async () => {
    const { movies, file, cache } = await setUp('a.mov', 'hlg', HEVC);
    const key = JSON.stringify([
      CONVERSION_VERSION,
      file.source,
      file.version,
      (await movies.factsOf(file)).fingerprint,
    ]);
    const stale = await new DiskCache(join(cache, 'p3d-player/movies'), 1e6).getOrCreate(key, 'webm', async (path) =>
      writeFileSync(path, 'stale'),
    );
    expect((await movies.playable(file, true)).copy).not.toBe(stale);
  });

  test('is left to the page without ffmpeg', async () => {
    const { movies, file } = await setUp('a.webm', 'pq', VP9, { PATH: '' });
    const video = { hdr: { transfer: 'pq', primaries: 'bt2020' } };
    expect(await movies.playable(file)).toMatchObject({ copy: null, facts: { video }, warnings: [] });
    expect(await movies.check(file)).toMatchObject([{ advice: expect.stringContaining('Install ffmpeg') }]);
  });

  test.runIf(process.platform !== 'win32')('is left to the page, with a warning, if ffmpeg fails', async () => {
    const P3D_FFMPEG = join(writeFolder(), 'ffmpeg');
    writeFileSync(P3D_FFMPEG, '#!/bin/sh\nexit 1\n', { mode: 0o755 });
    const { movies, file } = await setUp('a.webm', 'hlg', VP9, { P3D_FFMPEG });
    const warnings = [{ code: 'movie-unconvertible', severity: 'warning' }];
    expect(await movies.playable(file)).toMatchObject({ copy: null, warnings });
  });
});

test('Dolby Vision is tone-mapped only if it has a base layer', () => {
  const phone = { HDR_Format_Profile: 'dvhe.08', HDR_Format_Compatibility: 'HLG' };
  const alone = { HDR_Format_Profile: 'dvhe.05', transfer_characteristics: 'PQ' };
  expect([hdrOf(phone)?.transfer, hasOnlyDolbyColors(phone)]).toEqual(['hlg', false]);
  expect([hdrOf(alone), hasOnlyDolbyColors(alone)]).toEqual([null, true]);
});

describe.each(['hlg', 'pq'] as const)('the tone map of %s', (transfer) => {
  const table = toneTable({ transfer, primaries: 'bt2020' });
  const entry = (red, green, blue) => {
    const at = 3 * (red + TONE_TABLE_SIZE * (green + TONE_TABLE_SIZE * blue));
    return [...table.subarray(at, at + 3)];
  };

  test('stays in range, keeps grey grey, and clips no highlight', () => {
    expect(table.every((value) => value >= 0 && value <= 1)).toBe(true);
    for (let level = 1; level < TONE_TABLE_SIZE; level++) {
      const [red, green, blue] = entry(level, level, level);
      expect([red, blue]).toEqual([expect.closeTo(green, 3), expect.closeTo(green, 3)]);
      expect(green).toBeGreaterThan(entry(level - 1, level - 1, level - 1)[1]);
    }
  });

  test('keeps the brightest green green', () => {
    const [red, green, blue] = entry(0, TONE_TABLE_SIZE - 1, 0);
    expect(green).toBeGreaterThan(0.95);
    expect(Math.max(red, blue)).toBeLessThan(0.7);
  });
});
