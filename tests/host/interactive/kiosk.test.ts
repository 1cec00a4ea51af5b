import { readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { isComplete } from '../../../player/host/interactive/kiosk/complete-file.ts';
import { createLog } from '../../../player/host/interactive/kiosk/log.ts';
import { autoRunsInKiosk } from '../../../player/host/show/settings/auto-run.ts';
import { BackOff } from '../../../player/host/util/time/back-off.ts';
import { readShow } from '../../../schema/index.ts';
import { countingMovie, ffmpegFile } from '../../support/movies.ts';
import { writeFolder } from '../../support/shows.ts';

test('the wait grows with each failure, and is forgotten after a calm minute', () => {
  let seconds = 0;
  const backOff = new BackOff({ now: () => seconds });
  expect(Array.from({ length: 10 }, () => backOff.fail())).toEqual([0, 0, 0, 1, 2, 4, 8, 15, 30, 30]);
  seconds = 89;
  expect(backOff.fail()).toBe(30);
  seconds = 180;
  expect(backOff.fail()).toBe(0);
});

test('the log is two files of bounded size, with the newest line last', () => {
  const file = join(writeFolder(), 'logs/kiosk.log');
  const log = createLog(file, 500);
  for (let count = 0; count < 200; count++) log(`event\n${count}`);
  expect(Math.max(statSync(file).size, statSync(`${file}.1`).size)).toBeLessThanOrEqual(500);
  expect(readFileSync(file, 'utf8')).toMatch(/Z event 199\n$/);
});

test.each([
  ['<duration>5</duration><bullet>a</bullet>', true],
  ['<bullet>a</bullet>', false],
  ['<duration>5</duration><click_to_jump slide="1"/><bullet>a</bullet>', false],
])('a kiosk with %s runs by itself: %s', (layer, runs) => {
  const { show } = readShow(Buffer.from(`<presentation><slide><layer>${layer}</layer></slide></presentation>`));
  expect(autoRunsInKiosk(show, undefined)).toBe(runs);
});

test('half of an .svgz is not whole', async () => {
  const bytes = gzipSync('<svg><g/></svg>');
  const folder = writeFolder({ 'a.svgz': bytes, 'b.svgz': bytes.subarray(0, bytes.length / 2) });
  expect([await isComplete(join(folder, 'a.svgz')), await isComplete(join(folder, 'b.svgz'))]).toEqual([true, false]);
});

test.each(['png', 'jpg', 'gif', 'bmp', 'mp4', 'webm', 'avi'])('half of a .%s is not whole', async (extension) => {
  const frames = ['png', 'jpg', 'bmp'].includes(extension) ? ['-frames:v', '1'] : [];
  const bytes = ffmpegFile(`a.${extension}`, [...countingMovie({ seconds: 1 }), ...frames]);
  const folder = writeFolder({ [`a.${extension}`]: bytes, [`b.${extension}`]: bytes.subarray(0, bytes.length * 0.8) });
  expect(await isComplete(join(folder, `a.${extension}`))).toBe(true);
  expect(await isComplete(join(folder, `b.${extension}`))).toBe(false);
});
