import { join } from 'node:path';
import { expect, test } from 'vitest';
import { openShow } from '../../../player/host/show/open-show.ts';
import { writeFolder, writeShow } from '../../support/shows.ts';

const open = (head, flags = {}, environment = {}, files = {}) =>
  openShow(writeShow(`${head}<slide/>`, files), { flags, environment });

test("the defaults are Present3D's", async () => {
  expect((await open('')).settings).toEqual({
    slide: { width: 0.325, height: 0.26, distance: 0.5 },
    fit: 'whole',
    stereo: expect.objectContaining({ on: false, mode: 'ANAGLYPHIC', eyeSeparationMetres: 0.05 }),
    clearColor: [0, 0, 0, 1],
    autoRun: false,
    loop: false,
    stepSeconds: 1,
    kiosk: false,
    idleSeconds: null,
    showCursor: true,
  });
});

test('a flag beats <env>, which beats the environment', async () => {
  const environment = { OSG_SCREEN_WIDTH: '1', OSG_SCREEN_HEIGHT: '2', P3D_SHOW_CURSOR: 'YES' };
  const tags = '<env>OSG_SCREEN_WIDTH=9</env><env>OSG_SCREEN_WIDTH=3</env><env>P3D_SHOW_CURSOR=No</env>';
  const slide = { width: 4, height: 5, distance: 6 };
  const settingsWith = async (flags) => (await open(tags, flags, environment)).settings;
  expect(await settingsWith({})).toMatchObject({ slide: { width: 3, height: 2, distance: 0.5 }, showCursor: false });
  expect(await settingsWith({ slide, showCursor: true })).toMatchObject({ slide, showCursor: true });
  expect(await settingsWith({ suppressEnvTags: true })).toMatchObject({ slide: { width: 1 }, showCursor: true });
});

test('<ratio> sets the width from the height, unless -s gives both', async () => {
  const head = '<ratio>2:1</ratio><env>OSG_SCREEN_HEIGHT=0.3</env>';
  expect((await open(head, {}, { OSG_SCREEN_WIDTH: '1' })).settings.slide.width).toBeCloseTo(0.6);
  expect((await open(head, { slide: { width: 1, height: 1, distance: 1 } })).settings.slide.width).toBe(1);
});

test('the show or a flag can ask for auto-run and looping', async () => {
  expect((await open('<auto/>', { loop: true })).settings).toMatchObject({ autoRun: true, loop: true });
  expect((await open('<loop/>', { autoRun: true })).settings).toMatchObject({ autoRun: true, loop: true });
});

test('a value that cannot be used gets a warning at its line, and the next in precedence is used', async () => {
  const { settings, problems } = await open('\n<env>OSG_SCREEN_HEIGHT=0</env>', {}, { OSG_SCREEN_HEIGHT: '2' });
  expect(settings.slide.height).toBe(2);
  expect(problems).toMatchObject([{ code: 'bad-setting', line: 2 }]);
});

test('<env> does not change this process, or where files are searched', async () => {
  const { fileAccess } = await open(`<env>P3D_BROWSER=theirs</env><env>OSG_FILE_PATH=${writeFolder()}</env>`);
  expect(process.env.P3D_BROWSER).not.toBe('theirs');
  expect(fileAccess.search.folders).toHaveLength(1);
});

test('the cursor and the eye path are found, and a missing file is only a warning', async () => {
  const eyePath = join(writeFolder({ 'eye.path': '' }), 'eye.path');
  const found = await open('<env>P3D_CURSOR=hand.png</env>', { eyePath }, {}, { 'hand.png': '' });
  expect([found.cursorPicture.location, found.eyePath.location]).toEqual([
    expect.stringMatching(/hand\.png$/),
    eyePath,
  ]);
  const missing = await open('', { cursor: 'gone.png' });
  expect(missing).toMatchObject({ cursorPicture: null, problems: [{ code: 'file-not-found', severity: 'warning' }] });
});
