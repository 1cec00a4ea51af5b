/** This benchmark plays the engine example: the frame rate of each of its changes, and the CPU that it uses at rest. */
import { setTimeout as delay } from 'node:timers/promises';
import { expect, test } from 'vitest';
import { PROJECT, playShow } from '../support/index.ts';
import { median, untilAtRest, untilStep } from './support.ts';

const SHOW = `${PROJECT}presentations/engine.p3d`;
const SIZE = { width: 1280, height: 720 };
/** The steps after the first, each with the length of its changes in seconds. */
const CHANGES = { turning: 3, exploding: 2, 'closing and cutting': 2.5, 'focusing and highlighting': 2 };

/** Presses the key for the next step, and counts the frames in which the page then draws with WebGL. */
function framesPerSecond(seconds) {
  const { clear } = WebGL2RenderingContext.prototype;
  let [frames, hasDrawn] = [0, false];
  WebGL2RenderingContext.prototype.clear = function (...args) {
    hasDrawn = true;
    return clear.apply(this, args);
  };
  const began = performance.now();
  window.dispatchEvent(new KeyboardEvent('keydown', { key: 'n' }));
  return new Promise((resolve) => {
    requestAnimationFrame(function count() {
      [frames, hasDrawn] = [frames + Number(hasDrawn), false];
      const elapsed = (performance.now() - began) / 1000;
      if (elapsed < seconds) return requestAnimationFrame(count);
      WebGL2RenderingContext.prototype.clear = clear;
      resolve(frames / elapsed);
    });
  });
}

test('the frame rate of each change', async () => {
  const rates = Object.fromEntries(Object.keys(CHANGES).map((name) => [name, []]));
  for (let run = 0; run < 5; run++) {
    const { page } = await playShow(SHOW, SIZE);
    await untilStep(page, '1.1');
    for (const [name, seconds] of Object.entries(CHANGES)) {
      await untilAtRest(page);
      rates[name].push(await page.evaluate(framesPerSecond, seconds));
    }
    await page.close();
  }
  for (const [name, all] of Object.entries(rates))
    console.log(`Engine, ${name}: ${median(all).toFixed(1)} frames a second (${all.map(Math.round)})`);
  expect(median(rates.exploding)).toBeGreaterThanOrEqual(30);
});

test('a still model with labels', async () => {
  const { page } = await playShow(SHOW, SIZE);
  await untilStep(page, '1.1');
  for (const step of ['1.2', '1.3']) await page.keyboard.press('n').then(() => untilStep(page, step));
  await untilAtRest(page);
  // A new browser has chores of its own in its first seconds.
  await delay(10_000);
  const devTools = await page.context().browser().newBrowserCDPSession();
  const cpuSeconds = async () =>
    (await devTools.send('SystemInfo.getProcessInfo')).processInfo.reduce((sum, { cpuTime }) => sum + cpuTime, 0);
  await page.evaluate(() => {
    const { requestAnimationFrame: request } = globalThis;
    globalThis.requestedFrames = 0;
    globalThis.requestAnimationFrame = (callback) => ++globalThis.requestedFrames && request(callback);
  });
  const before = await cpuSeconds();
  await delay(10_000);
  const [share, frames] = [((await cpuSeconds()) - before) / 10, await page.evaluate('requestedFrames')];
  console.log(`Engine at rest with eight labels: ${(100 * share).toFixed(1)}% of a core, ${frames} frames in 10 s`);
  expect(frames).toBe(0);
  expect(share).toBeLessThan(0.01);
});
