import { renameSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { chromium } from 'playwright-core';
import { describe, expect, test } from 'vitest';
import { takeCensus } from '../../support/census.ts';
import { BLUE, GREEN, HAS_X, makePng, playShow, RED, writeShow, YELLOW } from '../../support/index.ts';
import { startRealKiosk } from '../../support/kiosk.ts';
import { freePort, LOOPBACK } from '../../support/network.ts';

const PICTURES = { 'r.png': makePng(RED), 'g.png': makePng(GREEN), 'b.png': makePng(BLUE) };
const slides = (...names) => names.map((name) => `<slide><layer><image>${name}.png</image></layer></slide>`).join('');

/**
 * The host tells the page of a new version with its next ping, up to half a second after it is ready. Nothing on the
 * screen shows this, so the test listens on the page's socket, through the browser's debugging port.
 */
async function untilPageHearsOfUpdate(port) {
  const browser = await chromium.connectOverCDP(`http://${LOOPBACK}:${port}`);
  const [page] = browser.contexts()[0].pages();
  const devTools = await page.context().newCDPSession(page);
  let [told, answered] = [false, false];
  devTools.on('Network.webSocketFrameReceived', ({ response }) => {
    told ||= response.payloadData.includes('"hasUpdate":true');
  });
  devTools.on('Network.webSocketFrameSent', () => {
    answered = told;
  });
  await devTools.send('Network.enable');
  await expect.poll(() => answered).toBe(true);
  // This closes the connection and leaves the kiosk's browser running.
  await browser.close();
}

describe.runIf(HAS_X)('p3d --kiosk', () => {
  async function onSecondSlide(env = {}) {
    const show = writeShow(slides('r', 'g', 'b'), PICTURES);
    const kiosk = await startRealKiosk(show, env);
    await kiosk.shows(RED);
    await kiosk.xdotool('mousemove', '100', '100', 'key', 'n');
    await kiosk.shows(GREEN);
    return { ...kiosk, show };
  }

  test('comes back to its step after a killed page, a hung page, lost graphics and a killed browser', async () => {
    const { survives, shows, log, xdotool, endsCleanly } = await onSecondSlide();
    for (const [kind, signal, cause] of [
      ['renderer', 'SIGKILL', 'The page ended'],
      ['renderer', 'SIGSTOP', 'The page did not answer'],
      ['gpu-process', 'SIGKILL', 'The graphics context was lost'],
      ['browser', 'SIGKILL', 'it got SIGKILL'],
    ]) {
      expect(await survives(kind, signal)).toContain('step 2.1');
      expect(log()).toContain(cause);
      await shows(GREEN);
      // The recovered page must take keys without being clicked first.
      await xdotool('key', 'n');
      await shows(BLUE);
      await xdotool('key', 'Page_Up');
      await shows(GREEN);
    }
    expect(log()).toContain('Starting again in 1 s');
    await endsCleanly();
  });

  test("ends a hung page's process while it plays on", async () => {
    const { signal, processes, log, shows } = await onSecondSlide();
    const hung = signal('renderer', 'SIGSTOP');
    await expect.poll(log).toContain('Back at step 2.1');
    await expect.poll(() => processes().filter(({ pid }) => hung.includes(pid))).toEqual([]);
    await shows(GREEN);
  });

  test.each([
    ['is closed', async () => {}],
    ['is killed', (kiosk) => kiosk.survives('browser', 'SIGKILL')],
  ])("leaves no hung page's process behind when its browser %s", async (_, befall) => {
    const kiosk = await onSecondSlide();
    kiosk.signal('renderer', 'SIGSTOP');
    await befall(kiosk);
    await kiosk.endsCleanly();
  });

  test('skips a step that brings the page down every time', async () => {
    const { survives, shows, log, xdotool } = await onSecondSlide();
    for (const step of ['2.1', '2.1', '3.1']) expect(await survives('renderer', 'SIGKILL')).toContain(`step ${step}`);
    expect(log()).toContain('Step 2.1 fails every time');
    await shows(BLUE);
    await xdotool('key', 'n');
    await shows(RED);
    await xdotool('key', 'n');
    await shows(BLUE);
  });

  test('no key but the chord leaves, reloads or opens anything', async () => {
    const { xdotool, shows, pixels, log, ended } = await onSecondSlide();
    const keys =
      'Escape R E f F5 F11 F12 question v period ctrl+w ctrl+q ctrl+r ctrl+n ctrl+t ctrl+p ctrl+plus alt+Left';
    await xdotool(
      'key',
      ...keys.split(' '),
      'ctrl+shift+i',
      'ctrl+shift+w',
      'ctrl+shift+q',
      'click',
      '3',
      'click',
      '8',
    );
    await xdotool('key', 'n');
    await shows(BLUE);
    expect(pixels().count(BLUE)).toBe(320 * 256);
    expect(log()).not.toContain('Starting again');
    await xdotool('key', 'ctrl+alt+shift+q');
    expect((await ended).status).toBe(0);
    expect(log()).toMatch(/Stopped\n$/);
  });

  test('plays on through a half-copied version, and takes a whole one at the next slide', async () => {
    const port = await freePort();
    const { show, shows, log, xdotool, pixels } = await onSecondSlide({
      P3D_BROWSER_FLAGS: `${process.env.P3D_BROWSER_FLAGS ?? ''} --remote-debugging-port=${port}`,
    });
    const picture = join(dirname(show), 'b.png');
    writeFileSync(picture, makePng(YELLOW).subarray(0, 40));
    await expect.poll(log).toContain('"b.png" is cut short');
    writeFileSync(show, `<presentation>${slides('r')}<slide><la`);
    await expect.poll(log).toContain('it ends before </presentation>');
    await xdotool('key', 'n');
    await shows(BLUE);

    writeFileSync(picture, makePng(YELLOW));
    writeFileSync(`${show}.new`, `<presentation>${slides('b', 'g', 'r')}</presentation>`);
    renameSync(`${show}.new`, show);
    await expect.poll(log).toMatch(/A new version .* is ready/);
    await untilPageHearsOfUpdate(port);
    expect(pixels().center).toEqual(BLUE);
    await xdotool('key', 'Home');
    await shows(YELLOW);
    expect(log()).toContain('Playing the new version');
    await xdotool('key', 'End');
    await shows(RED);
  });
});

describe("a kiosk's page", () => {
  async function play(xml, flags = {}) {
    const playing = await playShow(writeShow(xml, PICTURES), {
      flags: { kiosk: true, ...flags },
      touch: true,
      async beforeLoad(page) {
        await page.clock.install();
        await page.addInitScript(() => {
          const request = navigator.wakeLock.request.bind(navigator.wakeLock);
          navigator.wakeLock.request = (type) => {
            globalThis.wakeLock = type;
            return request(type);
          };
        });
      },
    });
    const step = () => playing.page.getAttribute('#stage', 'data-step');
    await expect.poll(step).toBe('1.1');
    return { ...playing, step };
  }

  test('runs by itself, is held by a visitor, and resumes with the view reset once they have gone', async () => {
    const { page, step, pixels } = await play(`<duration>100</duration>${slides('r', 'g', 'b')}`, { idleSeconds: 300 });
    await page.clock.fastForward(100_000);
    await expect.poll(step).toBe('2.1');
    await page.keyboard.press('q');
    await page.mouse.move(160, 128);
    await page.mouse.wheel(0, 900);
    await expect.poll(async () => (await pixels()).count(GREEN)).toBeLessThan(320 * 128);
    await page.clock.fastForward(250_000);
    expect(await step()).toBe('2.1');
    await page.clock.fastForward(50_000);
    await expect.poll(async () => (await pixels()).count(GREEN)).toBe(320 * 256);
    for (const next of ['3.1', '1.1']) {
      await page.clock.fastForward(100_000);
      await expect.poll(step).toBe(next);
    }
  });

  test('keeps the display awake, hides a still cursor, and gives gestures no menu, zoom or way back', async () => {
    const { page, host } = await play(slides('r', 'g'));
    expect(await page.evaluate(() => globalThis.wakeLock)).toBe('screen');
    const cursor = () => page.evaluate(() => getComputedStyle(document.querySelector('#stage')).cursor);
    await page.mouse.move(50, 50, { steps: 2 });
    expect(await cursor()).toBe('default');
    await page.clock.fastForward(4000);
    expect(await cursor()).toBe('none');

    const menu = () => document.body.dispatchEvent(new MouseEvent('contextmenu', { bubbles: true, cancelable: true }));
    expect(await page.evaluate(menu)).toBe(false);
    const devTools = await page.context().newCDPSession(page);
    const touch = { gestureSourceType: 'touch' };
    await devTools.send('Input.synthesizePinchGesture', { x: 160, y: 128, scaleFactor: 2, ...touch });
    await devTools.send('Input.synthesizeScrollGesture', { x: 2, y: 128, xDistance: 250, ...touch });
    expect(await page.evaluate(() => [visualViewport.scale, location.href])).toEqual([1, host.url]);
  });

  test('two model slides that alternate two hundred times leave the graphics memory level', async () => {
    const model = (shape) => `<slide><layer><model>${shape}</model><image scale="0.1">r.png</image></layer></slide>`;
    const { page } = await playShow(writeShow(model('box') + model('sphere'), PICTURES), {
      flags: { loop: true },
      width: 80,
      height: 64,
      beforeLoad: takeCensus,
    });
    async function after(turns) {
      for (let turn = 0; turn < turns; turn++) {
        await page.waitForSelector(`[data-step="${(turn % 2) + 1}.1"]`);
        await page.evaluate(() => new Promise(requestAnimationFrame));
        await page.keyboard.press('n');
      }
      return page.evaluate(() => globalThis.census());
    }
    const warm = await after(10);
    expect(warm.buffers).toBeGreaterThan(0);
    expect(await after(200)).toEqual(warm);
  });
});
