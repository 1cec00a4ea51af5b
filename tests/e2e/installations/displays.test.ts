import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { displaysText, readDisplays, viewNamed } from '../../../player/host/show/settings/read-displays.ts';
import { geode, square } from '../../formats/osg/samples.ts';
import {
  BLACK,
  BLUE,
  GREEN,
  HAS_X,
  isNear,
  makePng,
  Pixels,
  RED,
  renderStills,
  runCli,
  startCli,
  startXvfb,
  WHITE,
  writeFolder,
  writeShow,
} from '../../support/index.ts';

const screen = (left, right, more = '') =>
  `<screen lower_left="${left} 2 -0.45" lower_right="${right} 2 -0.45" upper_left="${left} 2 0.45"/>${more}`;
const room = (viewports, head = '0 0 0') =>
  readDisplays(
    `<displays><head position="${head}"/><slide center="0 2 0" height="0.9"/><window>${viewports}</window></displays>`,
    'room',
  );
const shipped = async (name) => readDisplays(await displaysText(name), name);
const draw = async (show, displays, width, height, flags = {}) =>
  (await renderStills(show, ['1.1@0'], { width, height, flags: { displays, ...flags } }))[0];
const busyShow = () =>
  writeShow(
    `<ratio>4</ratio><slide><bgcolor>0.1 0.1 0.4 1</bgcolor><layer><image rotate="4 0 1 0" scale="0.9">a.png</image>
    <model position="0.3 0.5 0.3" scale="0.5" rotate="30 1 1 1" effect="glossy">box</model><bullet hud="on" position="0.55 0.8 0.05">Across the seam of a wall</bullet></layer></slide>`,
    { 'a.png': makePng((x, y) => [x * 4, y * 30, 80], 64, 8) },
  );

test("a wall's tiles, drawn apart, are one wide picture", async () => {
  const [show, wall] = [busyShow(), await shipped('wall-3x1')];
  const wide = await draw(show, room(`<viewport>${screen(-2.4, 2.4)}</viewport>`), 960, 180);
  expect(wide.count(wide.at(0, 0))).toBeLessThan(960 * 180 * 0.7);
  expect((await draw(show, wall, 960, 180)).differenceFrom(wide, 40)).toBeLessThan(100);
  for (const [index, name] of ['left', 'middle', 'right'].entries()) {
    const tile = await draw(show, viewNamed(wall, name), 320, 180);
    let wrong = 0;
    for (let y = 0; y < 180; y++)
      for (let x = 0; x < 320; x++) wrong += Number(!isNear(tile.at(x, y), wide.at(index * 320 + x, y), 40));
    expect(wrong, name).toBeLessThan(60);
  }
});

test("a straight line is continuous across a CAVE's corners, for a head off the middle too", async () => {
  const beam = geode(
    square({ color: '1 0 0 1', stateText: 'GL_LIGHTING OFF' }).replace(
      '-1 0 -1  1 0 -1  1 0 1  -1 0 1',
      '-30 3 -3.1  30 3 3.9  30 3 4.1  -30 3 -2.9',
    ),
  );
  const show = writeShow(
    '<slide><layer><model coordinate_frame="model" position="0 0 0">a.osg</model></layer></slide>',
    { 'a.osg': beam },
  );
  const rowsAt = (pixels, x) =>
    Array.from({ length: 200 }, (_, y) => y).filter((y) => isNear(pixels.at(x, y), RED, 100));
  const seen = [];
  for (const head of [
    [0, 0, 1.5],
    [0.5, 0, 1.2],
  ]) {
    const cave = { ...(await shipped('cave')), head };
    const [left, front, right] = [
      await draw(show, viewNamed(cave, 'left'), 200, 200),
      await draw(show, viewNamed(cave, 'front'), 200, 200),
      await draw(show, viewNamed(cave, 'right'), 200, 200),
    ];
    for (const [before, after] of [
      [left, front],
      [front, right],
    ]) {
      const [a, b] = [rowsAt(before, 199), rowsAt(after, 0)];
      expect(a.length).toBeGreaterThan(3);
      expect(Math.max(Math.abs(a[0] - b[0]), Math.abs(a.at(-1) - b.at(-1)))).toBeLessThanOrEqual(1);
      seen.push(a[0]);
    }
  }
  expect(new Set(seen).size).toBe(4);
});

test('each eye has its own projection: none on the screen, crossed before it', async () => {
  const files = { 'r.png': makePng(RED), 'g.png': makePng(GREEN) };
  const show = writeShow(
    '<slide><layer><image scale="0.1" position="0.5 0.2 0">r.png</image><image scale="0.1" position="0.5 0.7 0.75">g.png</image></layer></slide>',
    files,
  );
  const displays = await shipped('passive-stereo');
  const [left, right] = [
    await draw(show, viewNamed(displays, 'left'), 640, 360),
    await draw(show, viewNamed(displays, 'right'), 640, 360),
  ];
  expect(left.bounds(RED)).toEqual(right.bounds(RED));
  // The eyes are 0.05 m apart and the picture is at a quarter of the screen's distance, so its parallax is 0.15 m. The
  // screen is 3.2 m and 640 pixels wide, which makes that 30 pixels.
  expect(left.bounds(GREEN).left - right.bounds(GREEN).left).toBeCloseTo(30, -0.5);
  const mixed = await draw(
    writeShow('<slide><layer><model scale="0.2" position="0.5 0.5 0.7">sphere</model></layer></slide>'),
    room(`<viewport>${screen(-0.8, 0.8)}</viewport>`),
    320,
    180,
    { stereo: 'ANAGLYPHIC' },
  );
  expect(mixed.bounds(([red, , blue]) => red > 60 && blue < 10).left).toBeGreaterThan(
    mixed.bounds(([red, , blue]) => blue > 60 && red < 10).left,
  );
});

test('keystone moves the corners, and two blended edges add up to full light', async () => {
  const show = writeShow('<slide><bgcolor>WHITE</bgcolor></slide>');
  const slanted = await draw(
    show,
    room(`<viewport>${screen(-1, 1, '<keystone upper_left="0.25 1" upper_right="0.75 1"/>')}</viewport>`),
    200,
    100,
  );
  expect([slanted.at(46, 0), slanted.at(54, 0), slanted.at(2, 99), slanted.at(154, 0)]).toEqual([
    BLACK,
    WHITE,
    WHITE,
    BLACK,
  ]);
  const pair = `<viewport area="0 0 0.5 1">${screen(-1, 0.2, '<blend right="0.4"/>')}</viewport><viewport area="0.5 0 0.5 1">${screen(-0.2, 1, '<blend left="0.4"/>')}</viewport>`;
  const blended = await draw(show, room(pair), 200, 100);
  const light = (x) => (blended.at(x, 50)[0] / 255) ** 2.2;
  for (const x of [3, 10, 20, 35]) expect(light(60 + x) + light(100 + x)).toBeCloseTo(1, 1);
  expect([light(30), light(99) < 0.01]).toEqual([1, true]);
});

test('`p3d render` draws each window, and refuses a wrong description by its line', async () => {
  const cwd = writeFolder({ 'bad.xml': '<displays>\n<windw/></displays>' });
  const render = (displays) =>
    runCli(['render', busyShow(), '--displays', displays, '--size', '64x48', '--out', 'out'], { cwd });
  expect(await render('bad.xml')).toMatchObject({
    status: 1,
    stderr: expect.stringMatching(/bad.xml:2:1: error.*Did you mean window/s),
  });
  expect((await render('cave')).status).toBe(0);
  expect(readdirSync(join(cwd, 'out'))).toEqual(['floor', 'front', 'left', 'right'].map((name) => `1.1@0-${name}.png`));
  expect(new Pixels(readFileSync(join(cwd, 'out/1.1@0-left.png'))).width).toBe(64);
});

test.runIf(HAS_X)('two real windows step together, by keys in either', async () => {
  const display = await startXvfb(800, 300);
  const window = (x, left) =>
    `<window position="${x} 0" size="400 300"><viewport>${screen(left, left + 1)}</viewport></window>`;
  const cwd = writeFolder({ 'two.xml': `<displays>${window(0, -1)}${window(400, 0)}</displays>` });
  const show = writeShow(
    ['RED', 'BLUE', 'GREEN'].map((color) => `<slide><bgcolor>${color}</bgcolor></slide>`).join(''),
  );
  const { ended } = startCli([show, '--displays', 'two.xml'], { cwd, env: display.env });
  const shows = (color) =>
    expect.poll(() => [100, 700].map((x) => display.pixels().at(x, 50)), { interval: 250 }).toEqual([color, color]);
  await shows(RED);
  for (const [x, color] of [
    [200, BLUE],
    [600, GREEN],
  ]) {
    await display.xdotool('mousemove', `${x}`, '150', 'click', '1', 'key', 'n');
    await shows(color);
  }
  await display.xdotool('key', 'Escape');
  expect((await ended).status).toBe(0);
});
