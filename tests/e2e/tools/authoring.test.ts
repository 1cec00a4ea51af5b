import { existsSync, readFileSync, renameSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { editorCommand } from '../../../player/host/interactive/editor.ts';
import { BLUE, GREEN, isNear, makePng, openStills, RED, writeFolder, writeShow, YELLOW } from '../../support/index.ts';
import { openInteractive } from '../../support/interactive.ts';

const PICTURES = { 'r.png': makePng(RED), 'g.png': makePng(GREEN), 'b.png': makePng(BLUE) };
const showOf = (second, attributes = '') => `<presentation>
<slide><layer><image>r.png</image></layer></slide>
<slide>
  <layer>
    <image ${attributes}>${second}</image>
  </layer>
</slide>
</presentation>`;

describe('live reload', () => {
  async function onSecondSlide(options = {}) {
    const show = writeShow(showOf('g.png'), PICTURES);
    const opened = await openInteractive(show, options);
    await opened.press('n');
    await opened.at('2.1');
    const shows = (color) => expect.poll(async () => (await opened.pixels()).onSlide(0.5, 0.3)).toEqual(color);
    return { ...opened, show, shows, beside: (name) => join(dirname(show), name) };
  }

  test('follows the show and its files, on the same step and view, and fetches only what changed', async () => {
    const { page, show, shows, beside, pixels } = await onSecondSlide();
    await page.mouse.move(320, 256);
    await page.mouse.wheel(0, 700);
    const boxOf = async (color) => (await pixels()).bounds(color)?.width;
    await expect.poll(() => boxOf(GREEN)).toBeLessThan(330);
    const width = await boxOf(GREEN);
    const fetched = [];
    page.on('request', (request) => request.url().includes('/files/') && fetched.push(request.url()));

    writeFileSync(beside('.show.swp'), showOf('r.png'));
    renameSync(beside('.show.swp'), show);
    await shows(RED);
    expect([await boxOf(RED), fetched]).toEqual([width, []]);
    writeFileSync(beside('r.png'), makePng(YELLOW));
    await shows(YELLOW);
    expect(new Set(fetched).size).toBe(1);

    writeFileSync(show, showOf('later.png'));
    await expect.poll(() => boxOf(YELLOW)).toBeUndefined();
    writeFileSync(beside('later.png'), makePng(BLUE));
    await shows(BLUE);
    expect(await page.getAttribute('#stage', 'data-step')).toBe('2.1');
  });

  test('a broken save keeps the picture under an overlay with the line, which Escape or a good save takes away', async () => {
    let quit = false;
    const { page, show, shows, press } = await onSecondSlide({ onQuit: () => (quit = true) });
    const panel = page.locator('.saved');
    writeFileSync(show, showOf('b.png', 'scale="1'));
    await expect
      .poll(() => panel.textContent())
      .toMatch(/broken.*show\.p3d:5:18.*no closing quote.*<image scale="1>b\.png/s);
    await shows(GREEN);
    await press('Escape');
    expect([await panel.isVisible(), quit]).toEqual([false, false]);

    writeFileSync(show, '');
    await expect.poll(() => panel.textContent()).toContain('The file is empty');
    await shows(GREEN);
    writeFileSync(show, showOf('b.png', 'scael="1"'));
    await expect.poll(() => panel.textContent()).toMatch(/something to mend.*scael.*scale/s);
    await shows(BLUE);
    writeFileSync(show, showOf('r.png'));
    await shows(RED);
    expect(await panel.isVisible()).toBe(false);
  });

  test("an old show's own faults do not keep its saves from being taken", async () => {
    const show = writeShow(showOf('g.png', 'scale=1'), PICTURES);
    const { page, pixels } = await openInteractive(show);
    writeFileSync(show, `\n${showOf('g.png', 'scale=1').replace('r.png', 'b.png')}`);
    await expect.poll(async () => (await pixels()).center).toEqual(BLUE);
    expect(await page.locator('.saved').count()).toBe(0);
  });

  test.runIf(process.platform !== 'win32')("E opens the user's editor at the step's line", async () => {
    const folder = writeFolder();
    writeFileSync(
      join(folder, 'gvim'),
      `#!/bin/sh\necho "$@" > "${folder}/part"; mv "${folder}/part" "${folder}/got"\n`,
      { mode: 0o755 },
    );
    const { press, show } = await onSecondSlide({ environment: { P3D_EDITOR: join(folder, 'gvim'), EDITOR: 'false' } });
    await press('E');
    await expect.poll(() => existsSync(join(folder, 'got'))).toBe(true);
    expect(readFileSync(join(folder, 'got'), 'utf8')).toBe(`+4 ${show}\n`);
  });
});

test.each([
  ['code -r', 'code|-r|--goto|/a b.p3d:7'],
  ['hx', 'hx|/a b.p3d:7'],
  ['"C:\\Program Files\\Notepad++\\notepad++.exe"', 'C:\\Program Files\\Notepad++\\notepad++.exe|-n7|/a b.p3d'],
  ['unknown', 'unknown|/a b.p3d'],
  ['xterm -e vi +{line} {file}', 'xterm|-e|vi|+7|/a b.p3d'],
])('the editor %s is told the line its own way', (editor, words) => {
  expect(editorCommand(editor, '/a b.p3d', 7).join('|')).toBe(words);
});

describe('the inspector', () => {
  test('gives the position and the line under the pointer, and scrubs the clock', async () => {
    const show = writeShow(showOf('g.png', 'position="0.25 0.25" scale="0.3" fade="0 0 8 1"'), PICTURES);
    const { page, press, at, pixels } = await openInteractive(show);
    await press('n', 'I');
    await at('2.1');
    for (const [seconds, green] of [
      ['6', 191],
      ['2', 64],
    ]) {
      await page.getByRole('slider').fill(seconds);
      await expect.poll(async () => isNear((await pixels()).onSlide(0.25, 0.25), [0, green, 0], 1)).toBe(true);
    }
    await page.mouse.move(160, 384);
    await expect.poll(() => page.locator('.inspector').textContent()).toMatch(/position="0.250 0.250".*Line 5: g\.png/);
    await press('o');
    await expect.poll(async () => (await pixels()).onSlide(0.25, 0.25)[1]).toBeGreaterThan(80);
  });

  test.each([
    'position="0.4 0.4 0.1" scale="0.4" rotate="30 1 2 3"',
    'coordinate_frame="model" position="0.1 -3 0.2" scale="0.3" rotate="5 0 0 1"',
    'alt="a theme and no place"',
  ])('copies the numbers that reproduce the view of a model with %s', async (attributes) => {
    const frame = attributes.match(/^coordinate_frame="model"/) ?? '';
    const theme = attributes.includes('theme') ? 'theme="dark"' : '';
    // The bounding sphere of these two triangles is not the smallest sphere around them.
    const files = { 'a.obj': 'o a\nv 0 0 0\nv 4 0 0\nv 0 3 1\nf 1 2 3\no b\nv 3 1 2\nv 4 1 2\nv 4 2 2\nf 4 5 6\n' };
    const modelShow = (numbers) =>
      writeShow(
        `<presentation ${theme}><slide><layer><model ${numbers}>${theme ? 'a.obj' : 'box'}</model></layer></slide></presentation>`,
        files,
      );
    const { page, press, pixels } = await openInteractive(modelShow(attributes));
    await page.context().grantPermissions(['clipboard-read', 'clipboard-write']);
    const before = await pixels();
    await page.mouse.move(300, 300);
    await page.mouse.wheel(0, 200);
    await page.mouse.down();
    // A drag of one move has no speed and cannot throw the model, so the view is the same on every run.
    await page.mouse.move(340, 320);
    await page.mouse.up();
    await page.evaluate(() => document.querySelector('.control-bar').remove());
    expect((await pixels()).differenceFrom(before)).toBeGreaterThan(1000);

    await press('I');
    await expect.poll(() => page.locator('.inspector').textContent()).toContain('rotate=');
    await press('C');
    await page.getByText('Copied').waitFor();
    const numbers = await page.evaluate(() => navigator.clipboard.readText());
    const { still } = await openStills(modelShow(`${frame} ${numbers}`), { width: 640, height: 512 });
    const copied = await still();
    await page.evaluate(() => {
      for (const overlay of document.querySelectorAll('body > :not(canvas)')) overlay.remove();
    });
    // The player smooths the model's edges only once the view is at rest, so the comparison waits for that.
    await expect.poll(async () => copied.differenceFrom(await pixels(), 40)).toBeLessThan(100);
  });
});
