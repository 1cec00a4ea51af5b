import { readdirSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { runChecks } from '../../../player/host/check/run-checks.ts';
import { allSteps } from '../../../player/timeline/steps/steps.ts';
import { stepLabel } from '../../../player/timeline/steps/when.ts';
import { isNear, openStills, PROJECT, playShow, stopClockButKeepFrames, untilDrawn } from '../../support/index.ts';

const FOLDER = join(PROJECT, 'presentations');
const SHOWS = readdirSync(FOLDER).filter((name) => name.endsWith('.p3d'));
const SIZE = { width: 320, height: 180 };

test('the examples stay under 15 MB', () => {
  const sizes = readdirSync(FOLDER, { recursive: true }).map((name) => statSync(join(FOLDER, name)).size);
  expect(sizes.reduce((sum, bytes) => sum + bytes)).toBeLessThan(15e6);
});

test.each(SHOWS)('%s is faultless, and each step has a picture of its own', async (name) => {
  expect((await runChecks(join(FOLDER, name))).findings).toEqual([]);
  const { still, session, problems } = await openStills(join(FOLDER, name), SIZE);
  let before = null;
  for (const step of allSteps(session.show)) {
    const pixels = await still(`${stepLabel(step)}@2`);
    expect(pixels.count((color) => !isNear(color, [10, 15, 30], 60))).toBeGreaterThan(500);
    if (before) expect(pixels.differenceFrom(before)).toBeGreaterThan(200);
    before = pixels;
  }
  expect(problems).toEqual([]);
});

test('the menu opens the kiosk, whose loop, menu, exhibit and timeout lead to one another', async () => {
  const { page, pageErrors } = await playShow(join(FOLDER, 'menu.p3d'), {
    width: 640,
    height: 360,
    beforeLoad: stopClockButKeepFrames,
  });
  // A click is tested against the picture, which is drawn a moment after `data-step` changes.
  const at = (step) => page.waitForSelector(`[data-step="${step}"]`).then(() => untilDrawn(page));
  const touch = async (x, y, step) => {
    await page.mouse.click(x * 640, (1 - y) * 360);
    await at(step);
  };
  await at('1.1');
  await page.keyboard.press('2');
  await expect.poll(() => page.title()).toBe('Large and small');
  await page.clock.fastForward(8000);
  await at('1.2');
  await touch(0.5, 0.5, '2.1');
  // The menu must wait for the visitor. If the loop's auto-run were still on, it would move on after a second.
  await page.clock.fastForward(10_000);
  await touch(0.5, 0.3, '4.1');
  await page.clock.fastForward(46_000);
  await at('1.1');
  await page.clock.fastForward(8000);
  await at('1.2');
  expect(pageErrors).toEqual([]);
});
