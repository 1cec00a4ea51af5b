import { describe, expect, test } from 'vitest';
import {
  asOnGraphicsCard,
  BLUE,
  GREEN,
  HAS_X,
  isNear,
  makePng,
  openStills,
  playShow,
  RED,
  startCli,
  startXvfb,
  WHITE,
  writeFolder,
  writeShow,
  YELLOW,
} from '../../support/index.ts';

const FILES = {
  'red.png': makePng(RED),
  'green.png': makePng(GREEN),
  'blue.png': makePng(BLUE),
  'glass.png': makePng([0, 0, 255, 128]),
  'ramp.png': makePng((x, y) => [x, 255 - x, y], 256),
  'still.path': '0 0 0 0 0.70711 0 0 0.70711\n1 0 0 0 0.70711 0 0 0.70711\n',
};

/** This colour ramp lies in front of the slide and fills it, so the two eyes differ at every pixel. */
const RAMP = '<slide><layer><image position="0.5 0.5 0.6" scale="0.8">ramp.png</image></layer></slide>';

const middle = ({ left, width }) => left + width / 2;

/**
 * Returns how many pixels further right a colour lies in the right half of a side-by-side picture than in the left
 * half.
 */
function parallaxOf(pixels, wanted) {
  const half = pixels.width / 2;
  const [left, right] = [0, half].map((start) => {
    const columns = [];
    for (let y = 0; y < pixels.height; y++)
      for (let x = 0; x < half; x++) if (isNear(pixels.at(start + x, y), wanted, 30)) columns.push(x);
    return columns.reduce((sum, x) => sum + x, 0) / columns.length;
  });
  return Math.round(right - left) + 0;
}

/** Lists the rows in which some pixel differs from `expected(x, y)`. */
function wrongRows(pixels, expected, tolerance = 0) {
  const columns = [...Array(pixels.width).keys()];
  const isWrong = (y) => columns.some((x) => !isNear(pixels.at(x, y), expected(x, y), tolerance));
  return [...Array(pixels.height).keys()].filter(isWrong);
}

/** Presses a key, waits for its confirmation, and hides the confirmation so that it does not cover the picture. */
async function press(page, key, confirmation) {
  await page.keyboard.press(key);
  const notices = page.locator('.notice', { hasText: confirmation });
  await notices.first().waitFor({ state: 'attached' });
  await notices.evaluateAll((all) => {
    for (const notice of all) notice.style.visibility = 'hidden';
  });
}

const toLight = (value) => (value <= 10 ? value / 255 / 12.92 : ((value / 255 + 0.055) / 1.055) ** 2.4);
const toDisplay = (light) =>
  255 * (light <= 0.0031308 ? Math.max(0, light) * 12.92 : 1.055 * Math.min(1, light) ** (1 / 2.4) - 0.055);

/**
 * These are the Dubois matrices, in thousandths. The rows give the output's red, green and blue. Each row weighs the
 * left eye's three channels and then the right eye's three.
 */
const DUBOIS = {
  'red and cyan': ['437 449 164 -11 -32 -7', '-62 -62 -24 377 761 9', '-48 -50 -17 -26 -93 1234'],
  'green and magenta': ['-62 -158 -39 529 705 24', '284 668 143 -16 -15 -65', '-15 -27 21 9 75 937'],
  'amber and blue': ['1062 -205 299 -16 -123 -17', '-26 908 68 6 62 -17', '-38 -173 22 94 185 911'],
};

test('each mode mixes the two eyes exactly, row by row, on the device pixels of a scaled display', async () => {
  const options = { width: 100, height: 82, deviceScale: 1.5, flags: { stereo: 'LEFT_EYE', fit: 'stretch' } };
  // Without a graphics card, a single eye would be drawn on a 2D canvas, which rounds colours differently from WebGL.
  const { page, pixels, pageErrors } = await playShow(writeShow(RAMP, FILES), {
    ...options,
    beforeLoad: asOnGraphicsCard,
  });
  await expect.poll(async () => (await pixels()).center[1]).toBeGreaterThan(50);
  const left = await pixels();
  expect([left.width, left.height]).toEqual([150, 123]);
  await press(page, 'D', 'right eye only');
  await expect.poll(async () => (await pixels()).differenceFrom(left)).toBe(150 * 123);
  const right = await pixels();
  const expectAfter = async (key, confirmation, expected, tolerance = 0) => {
    await press(page, key, confirmation);
    await expect.poll(async () => wrongRows(await pixels(), expected, tolerance)).toEqual([]);
  };
  const by = (isLeft) => (x, y) => (isLeft(x, y) ? left : right).at(x, y);

  await expectAfter('D', 'plain anaglyph', (x, y) => [left.at(x, y)[0], ...right.at(x, y).slice(1)]);
  for (const [glasses, rows] of Object.entries(DUBOIS)) {
    const weights = rows.map((row) => row.split(' ').map((weight) => Number(weight) / 1000));
    const mixed = (x, y) => {
      const light = [...left.at(x, y), ...right.at(x, y)].map(toLight);
      return weights.map((row) => toDisplay(row.reduce((sum, weight, index) => sum + weight * light[index], 0)));
    };
    await expectAfter('D', `Dubois anaglyph, ${glasses}`, mixed, 2);
  }
  await press(page, 'D', 'side by side');
  await press(page, 'D', 'top and bottom');
  await expectAfter(
    'D',
    'interlaced rows',
    by((_, y) => y % 2 === 0),
  );
  await expectAfter(
    'S',
    'Eyes swapped',
    by((_, y) => y % 2 === 1),
  );
  await press(page, 'S', 'Eyes not swapped');
  await expectAfter(
    'D',
    'interlaced columns',
    by((x) => x % 2 === 0),
  );
  await expectAfter(
    'D',
    'checkerboard',
    by((x, y) => (x + y) % 2 === 1),
  );
  expect(pageErrors).toEqual([]);
});

test('text, translucent and hud objects have the parallax of the rest; a cleaned layer is in neither eye', async () => {
  const show = writeShow(
    `<slide><layer><image scale="0.9">green.png</image></layer><clean_layer>
      <image position="0.5 0.85 0.5" scale="0.05">red.png</image>
      <image position="0.5 0.65 0.5" scale="0.05">glass.png</image>
      <paragraph position="0.5 0.4 0.5" character_size="0.06" color="YELLOW">H</paragraph>
      <image position="0.5 0.15 0.5" scale="0.05" hud="on">blue.png</image></clean_layer></slide>
    <slide><layer><image coordinate_frame="model" position="0 1 0" scale="0.2">red.png</image>
      <image position="0.5 0.8 0" scale="0.1">green.png</image>
      <image coordinate_frame="model" position="0 0.25 -0.04" scale="0.05" camera_path="still.path">blue.png</image></layer></slide>`,
    FILES,
  );
  const { still } = await openStills(show, { width: 650, height: 260, flags: { stereo: 'HORIZONTAL_SPLIT' } });
  // At this size a pixel is a millimetre, so the eyes are 50 pixels apart.
  const near = await still('1.2@0');
  expect([RED, [0, 0, 128], YELLOW, BLUE].map((color) => parallaxOf(near, color))).toEqual([-50, -50, -50, -50]);
  expect(near.count(GREEN)).toBe(0);
  const far = await still('2.1@0');
  expect([GREEN, RED, BLUE].map((color) => parallaxOf(far, color))).toEqual([0, 25, 50]);
});

test('in a split: the keys, the zoom, and a drag in either half or across the middle', async () => {
  const show = writeShow(
    `<slide><layer><image position="0.5 0.5 0" scale="0.2">green.png</image>
      <image position="0.5 0.85 0.5" scale="0.05" hud="on">red.png</image></layer></slide>`,
    FILES,
  );
  const { page, pixels, host } = await playShow(show, {
    width: 650,
    height: 260,
    flags: { stereo: 'HORIZONTAL_SPLIT' },
  });
  const parallaxes = async () => [GREEN, RED].map(parallaxOf.bind(null, await pixels()));
  await expect.poll(parallaxes).toEqual([0, -50]);
  await press(page, 'S', 'Eyes swapped');
  await expect.poll(parallaxes).toEqual([0, 50]);
  await press(page, '[', 'Eye separation: 45 mm');
  await press(page, '[', 'Eye separation: 40 mm');
  await expect.poll(parallaxes).toEqual([0, 40]);
  const confirmations = await page
    .locator('.notice', { hasText: '40 mm' })
    .evaluateAll((all) =>
      all.map((notice) => Object.assign(notice, { hidden: false }).getBoundingClientRect().toJSON()),
    );
  expect(confirmations.map(middle).map(Math.floor)).toEqual([162, 487]);

  const height = async () => (await pixels()).bounds(GREEN).height;
  const atHome = await height();
  await page.mouse.move(100, 100);
  await page.mouse.wheel(0, 700);
  await expect.poll(height).toBeLessThan(atHome * 0.6);
  expect(await parallaxes()).toEqual([0, 40]);

  await page.emulateMedia({ reducedMotion: 'reduce' });
  for (const from of [100, 425, 305]) {
    await page.keyboard.press(' ');
    await expect.poll(height).toBe(atHome);
    const { left } = (await pixels()).bounds(GREEN);
    await page.mouse.move(from, 130);
    await page.mouse.down({ button: 'middle' });
    await page.mouse.move(from + 40, 130, { steps: 2 });
    await page.mouse.up({ button: 'middle' });
    await expect.poll(async () => (await pixels()).bounds(GREEN).left).toBe(left + 40);
  }

  await host.open(
    writeShow('<slide><layer><image position="0.5 0.5 0.5" scale="0.05">w.png</image></layer></slide>', {
      'w.png': makePng(WHITE),
    }),
  );
  await page.keyboard.press(' ');
  await expect.poll(async () => parallaxOf(await pixels(), WHITE)).toBe(40);
  await press(page, 'd', 'Stereo off');
  await expect.poll(async () => (await pixels()).bounds(WHITE).width).toBeLessThan(40);
});

describe.runIf(HAS_X)('a real window', () => {
  test('rows and columns keep their eye when the window moves by one', async () => {
    const display = await startXvfb(400, 300);
    const flags = ['--stereo', 'CHECKERBOARD', '--fit', 'stretch', '--window', '20', '20', '300', '200'];
    startCli([writeShow(RAMP, FILES), ...flags], { env: { ...display.env, TMPDIR: writeFolder() } });
    /**
     * Finds the window, and tells which eye four pixels of a column belong to. The left eye sees the ramp further to
     * the right, so its pixels are less red than their neighbours.
     */
    const seen = () => {
      const pixels = display.pixels();
      const { left, top } = pixels.bounds((color) => color[1] > 20) ?? {};
      const lead = (y) => pixels.at(151, y)[0] - pixels.at(150, y)[0];
      return {
        left,
        top,
        eyes: [100, 101, 102, 103].map((y) => (lead(y) > 10 ? 'L' : lead(y) < -10 ? 'R' : '-')).join(''),
      };
    };
    await expect.poll(seen, { interval: 250 }).toEqual({ left: 20, top: 20, eyes: 'RLRL' });
    await display.xdotool('mousemove', '100', '100');
    const window = /window:(\d+)/.exec(await display.xdotool('getmouselocation'))[1];
    for (const [left, top] of [
      [20, 21],
      [21, 21],
    ]) {
      await display.xdotool('windowmove', window, `${left}`, `${top}`);
      await expect.poll(seen, { interval: 250 }).toEqual({ left, top, eyes: 'RLRL' });
    }
  });
});
