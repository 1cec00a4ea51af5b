import { writeFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import {
  asOnGraphicsCard,
  BLACK,
  BLUE,
  GREEN,
  isNear,
  makePng,
  playShow,
  RED,
  WHITE,
  writeShow,
  YELLOW,
} from '../../support/index.ts';

const PICTURES = {
  'red.png': makePng(RED),
  'green.png': makePng(GREEN),
  'blue.png': makePng(BLUE),
  'yellow.png': makePng(YELLOW),
};
const DECK = `<slide><layer><image>red.png</image></layer><layer><image>green.png</image></layer></slide>
  <slide><layer><image>blue.png</image></layer></slide><slide><layer><image>yellow.png</image></layer></slide>`;
const SQUARE =
  '<slide><layer><image scale="0.4">red.png</image><image position="0.1 0.1 0" scale="0.1" hud="on">blue.png</image></layer></slide>';

async function play(xml, options = {}, files = {}) {
  const show = writeShow(xml, { ...PICTURES, ...files });
  const playing = await playShow(show, options);
  const shows = (color) => expect.poll(() => playing.colorAt()).toEqual(color);
  const press = async (key, color) => {
    await playing.page.keyboard.press(key);
    await shows(color);
  };
  return { ...playing, show, shows, press, square: async () => (await playing.pixels()).bounds(RED) };
}

/** Stops the page's clock, timers and frames, so that only `page.clock.runFor` moves them. */
async function stopClock(page) {
  await page.clock.install({ time: 0 });
  // The clock runs until it is paused, and pausing fails if that time has already passed.
  await page.clock.pauseAt(3_600_000);
}

async function playOnStoppedClock(xml, options = {}) {
  const playing = await play(xml, { ...options, beforeLoad: stopClock });
  const after = async (seconds, step) => {
    await playing.page.clock.runFor(seconds * 1000);
    await playing.page.waitForSelector(`[data-step="${step}"]`);
    await playing.page.clock.runFor(20);
    return playing.colorAt();
  };
  await after(0, '1.1');
  return { ...playing, after };
}

/** Holds back the request for the file that has these bytes, until `release` is called. */
function holdBack(picture) {
  let release = () => {};
  const released = new Promise((resolve) => {
    release = resolve;
  });
  const beforeLoad = (page) =>
    page.route('**/files/*', async (route) => {
      // A request may still be on its way when the test ends and the host closes. Its fetch then fails, which is no
      // fault.
      const body = await fetch(route.request().url()).then(
        (response) => response.arrayBuffer(),
        () => null,
      );
      if (body && picture.equals(Buffer.from(body))) await released;
      await route.continue();
    });
  return { beforeLoad, release };
}

describe('keys', () => {
  it('step through the show, every one of them', async () => {
    const { page, shows, press, pageErrors } = await play(DECK);
    await shows(RED);
    for (const [key, color] of [
      ['n', GREEN],
      ['ArrowUp', RED],
      ['ArrowRight', BLUE],
      ['End', YELLOW],
      ['ArrowLeft', BLUE],
      ['Home', RED],
      ['ArrowDown', GREEN],
      ['Home', RED],
    ]) {
      await press(key, color);
    }
    await Promise.all([1, 2, 3].map(() => page.keyboard.press('PageDown')));
    await shows(YELLOW);
    expect(pageErrors).toEqual([]);
  });

  it("of a presenter's clicker step, step back, fill the screen and black it", async () => {
    const { page, shows, press } = await play(DECK);
    await shows(RED);
    await press('PageDown', GREEN);
    await press('F5', GREEN);
    await expect.poll(() => page.evaluate(() => document.fullscreenElement !== null)).toBe(true);
    await press('PageUp', RED);
    await press('.', BLACK);
    await press('.', RED);
  });

  it('show help, which Escape closes before it quits', async () => {
    const { page, shows, press, colorAt, hasQuit } = await play(DECK);
    await shows(RED);
    await page.keyboard.press('?');
    await expect.poll(async () => isNear(await colorAt(), RED)).toBe(false);
    await press('Escape', RED);
    expect(hasQuit()).toBe(false);
    await page.keyboard.press('Escape');
    await expect.poll(hasQuit).toBe(true);
  });

  it('hide and show the cursor', async () => {
    const { page, shows } = await play(DECK, { flags: { showCursor: false } });
    const cursor = () => page.locator('#stage').evaluate((canvas) => getComputedStyle(canvas).cursor);
    await shows(RED);
    expect(await cursor()).toBe('none');
    await page.keyboard.press('c');
    expect(await cursor()).toBe('default');
  });

  it('point the light from the pointer, until the step changes', async () => {
    const { page, colorAt } = await play('<slide><layer><model>sphere</model></layer><layer/></slide>');
    const lean = async () => (await colorAt(0.75, 0.5))[0] - (await colorAt(0.25, 0.5))[0];
    await expect.poll(async () => (await colorAt())[0]).toBeGreaterThan(200);
    await page.mouse.move(310, 128);
    await page.keyboard.press('k');
    await expect.poll(lean).toBeGreaterThan(60);
    await page.keyboard.press('n');
    await expect.poll(async () => Math.abs(await lean())).toBeLessThan(6);
  });

  it('reload an edited show on the same step, and keep the picture when it is broken', async () => {
    const { page, show, shows, press, pixels } = await play(DECK);
    await shows(RED);
    await press('N', BLUE);
    writeFileSync(
      show,
      '<presentation><slide/><slide><layer><image>green.png</image><bullet>New text</bullet></layer></slide></presentation>',
    );
    await press('R', GREEN);
    expect((await pixels()).count(([red]) => red > 128)).toBeGreaterThan(20);
    writeFileSync(show, '');
    await page.keyboard.press('R');
    await page.getByRole('status').filter({ hasText: 'empty' }).waitFor();
    await shows(GREEN);
  });
});

describe('time', () => {
  it('auto-runs, pauses, resumes and loops', async () => {
    const { page, after } = await playOnStoppedClock(`<auto/><loop/><duration>2</duration>${DECK}`);
    expect(await after(1.5, '1.1')).toEqual(RED);
    expect(await after(1, '1.2')).toEqual(GREEN);
    await page.keyboard.press('p');
    expect(await after(60, '1.2')).toEqual(GREEN);
    await page.keyboard.press('o');
    expect(await after(2, '2.1')).toEqual(BLUE);
    expect(await after(2, '3.1')).toEqual(YELLOW);
    expect(await after(2, '1.1')).toEqual(RED);
  });

  it('restarts a fade, and draws nothing once it has ended', async () => {
    const { page, after } = await playOnStoppedClock(
      '<slide><layer><image fade="0 0 2 1">red.png</image></layer></slide>',
    );
    expect(isNear(await after(1, '1.1'), [128, 0, 0])).toBe(true);
    expect(await after(2, '1.1')).toEqual(RED);
    await page.evaluate(() => {
      window.draws = 0;
      for (const [{ prototype }, name] of [
        [WebGL2RenderingContext, 'drawElements'],
        [CanvasRenderingContext2D, 'drawImage'],
      ]) {
        const draw = prototype[name];
        prototype[name] = function (...values) {
          window.draws++;
          draw.apply(this, values);
        };
      }
    });
    await after(60, '1.1');
    expect(await page.evaluate(() => window.draws)).toBe(0);
    await page.keyboard.press('r');
    expect(isNear(await after(0.5, '1.1'), [64, 0, 0])).toBe(true);
    expect(await page.evaluate(() => window.draws)).toBeGreaterThan(0);
  });
});

describe('loading', () => {
  it('shows the holding slide, animated, with progress, until the first slide is ready', async () => {
    const { beforeLoad, release } = holdBack(PICTURES['red.png']);
    const holding = '<holding_slide><layer><image fade="0 0 0.2 1">yellow.png</image></layer></holding_slide>';
    const { page, shows, press } = await play(holding + DECK, { beforeLoad });
    await shows(YELLOW);
    await page.getByRole('progressbar').waitFor();
    release();
    await shows(RED);
    await page.getByRole('progressbar').waitFor({ state: 'hidden' });
    await press('PageUp', RED);
  });

  it('keeps the old picture until the new one is whole', async () => {
    const { beforeLoad, release } = holdBack(PICTURES['blue.png']);
    const second = '<slide><layer><image>green.png</image><image scale="0.2">blue.png</image></layer></slide>';
    const { page, shows, pixels } = await play(`<slide><layer><image>red.png</image></layer></slide>${second}`, {
      beforeLoad,
    });
    await shows(RED);
    await page.keyboard.press('n');
    await page.getByRole('progressbar').waitFor();
    expect([(await pixels()).center, (await pixels()).count(GREEN)]).toEqual([RED, 0]);
    release();
    await shows(BLUE);
  });

  it('loads the next steps ahead, and not the whole show', async () => {
    const fetched = [];
    const beforeLoad = (page) =>
      page.on('request', (request) => request.url().includes('/files/') && fetched.push(request.url()));
    const { shows, press } = await play(DECK, { beforeLoad });
    await shows(RED);
    await expect.poll(() => fetched.length).toBe(3);
    await press('n', GREEN);
    await expect.poll(() => fetched.length).toBe(4);
  });

  it.each([
    ['with', asOnGraphicsCard],
    ['without', undefined],
  ])('brings the same step back when the context is lost, %s a graphics card', async (_, beforeLoad) => {
    const { page, shows, press } = await play(DECK, { beforeLoad });
    await shows(RED);
    await press('N', BLUE);
    await page.locator('#stage').evaluate(async (canvas) => {
      const losing = canvas.getContext('webgl2').getExtension('WEBGL_lose_context');
      const happened = (name) => new Promise((resolve) => canvas.addEventListener(name, () => setTimeout(resolve)));
      losing.loseContext();
      await happened('webglcontextlost');
      losing.restoreContext();
      await happened('webglcontextrestored');
    });
    await shows(BLUE);
    await press('Home', RED);
  });
});

describe('the trackball', () => {
  async function drag(page, button, [x0, y0], [x1, y1]) {
    await page.mouse.move(x0, y0);
    await page.mouse.down({ button });
    await page.mouse.move(x1, y1);
    await page.mouse.up({ button });
  }

  it('turns, pans and zooms the slide but not the hud, and Space resets it', async () => {
    // Without a graphics card, a flat step is drawn in 2D and a turned one by WebGL, and their edges differ by a pixel.
    const { page, shows, square, pixels } = await play(SQUARE, { beforeLoad: asOnGraphicsCard });
    await shows(RED);
    const [home, hud] = [await square(), (await pixels()).bounds(BLUE)];
    const reset = async () => {
      await page.keyboard.press(' ');
      await expect.poll(square).toEqual(home);
    };
    await drag(page, 'left', [100, 128], [220, 128]);
    await expect.poll(async () => (await square()).width).toBeLessThan(home.width * 0.8);
    expect((await pixels()).bounds(BLUE)).toEqual(hud);
    await reset();
    await drag(page, 'middle', [100, 128], [140, 108]);
    await expect.poll(square).toEqual({ ...home, left: home.left + 40, top: home.top - 20 });
    await reset();
    await drag(page, 'right', [100, 100], [100, 150]);
    await expect.poll(async () => (await square()).width).toBeGreaterThan(home.width * 1.3);
  });

  it('keeps turning after a throw, and zooms by a pinch', async () => {
    const { page, shows, square } = await play(SQUARE, { touch: true });
    await shows(RED);
    const home = await square();
    const devtools = await page.context().newCDPSession(page);
    const began = Date.now() / 1000;
    const touch = (type, seconds, ...xs) =>
      devtools.send('Input.dispatchTouchEvent', {
        type,
        timestamp: began + seconds,
        touchPoints: xs.map((x, id) => ({ x, y: 128, id })),
      });
    await touch('touchStart', 0, 130, 190);
    await touch('touchMove', 0.5, 100, 220);
    await touch('touchEnd', 1);
    await expect.poll(async () => Math.abs((await square()).width - home.width * 2)).toBeLessThan(4);

    await page.keyboard.press(' ');
    await touch('touchStart', 2, 140);
    for (const n of [1, 2, 3]) await touch('touchMove', 2 + n / 50, 150 + n * 6);
    await touch('touchEnd', 2.07);
    await expect.poll(async () => (await square())?.width ?? 0).toBeLessThan(home.width * 0.7);
  });

  it('never lets a background show through the text on it', async () => {
    const { page, pixels, shows } = await play(
      '<slide><background>blue.png</background><layer><bullet position="0.3 0.55 0" character_size="0.3">II</bullet></layer></slide>',
    );
    await shows(BLUE);
    const ink = (picture) => picture.count(([red]) => red > 128);
    const flat = await pixels();
    for (const x of [175, 190, 205]) {
      await drag(page, 'left', [160, 128], [x, 138]);
      await expect.poll(async () => (await pixels()).differenceFrom(flat)).toBeGreaterThan(0);
      expect(ink(await pixels())).toBeGreaterThan(ink(flat) * 0.75);
      await page.keyboard.press(' ');
      await expect.poll(async () => (await pixels()).differenceFrom(flat)).toBe(0);
    }
  });
});

it.each([2, 1.25])('fills its window, sharp, at a device scale of %s', async (deviceScale) => {
  const [width, height] = [320 * deviceScale, 256 * deviceScale];
  const lines = makePng((x) => (x % 2 ? WHITE : BLUE), width, height);
  const { pixels } = await play(
    '<slide><background>lines.png</background></slide>',
    { deviceScale },
    { 'lines.png': lines },
  );
  await expect.poll(async () => (await pixels()).count(WHITE)).toBe((width * height) / 2);
});
