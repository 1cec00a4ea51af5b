import { execFileSync } from 'node:child_process';
import { describe, expect, test } from 'vitest';
import { BLOCKS, BLUISH, GREENISH, REDDISH } from '../../support/blocks.ts';
import { openStills, playShow, untilDrawn, writeShow } from '../../support/index.ts';
import { openInteractive } from '../../support/interactive.ts';
import { startMosquitto } from '../../support/network.ts';
import { exported, visit } from '../../support/site.ts';

const TITLE = (color, _, y) => y < 90 && Math.min(...color) > 200;
const middleOf = ({ left, top, width, height }): [number, number] => [left + width / 2, top + height / 2];

const showOf = (first = '', second = '', attributes = 'from="0 0"') =>
  writeShow(
    `<presentation theme="dark"><ratio>5:4</ratio><slide><title>Blocks</title><bgcolor>BLACK</bgcolor>
    <layer><model id="m" ${attributes}>blocks.obj</model>${first}</layer><layer>${second}</layer></slide>
    <slide slide_name="end"><layer/></slide></presentation>`,
    BLOCKS,
  );

async function open(show = showOf(), options = {}) {
  const opened = await openInteractive(show, options);
  const { page, pixels } = opened;
  const home = await pixels();
  /** Returns how far the green block is to the right of the red one, as a share of that distance at first. */
  const spanIn = (picture) =>
    middleOf(picture.bounds(GREENISH))[0] - middleOf(picture.bounds(REDDISH) ?? picture.bounds(GREENISH))[0];
  const span = async () => spanIn(await pixels()) / spanIn(home);
  /** A drag of one move has no speed, so the model does not coast. */
  async function drag([x, y], right, down = 0) {
    await page.mouse.move(x, y);
    await page.mouse.down();
    await page.mouse.move(x + right, y + down);
    await page.mouse.up();
    await untilDrawn(page);
  }
  return { ...opened, home, span, drag, on: (wanted) => middleOf(home.bounds(wanted)) };
}

describe('dragging', () => {
  test('turns the model alone, the wheel and the keys move it too, and the next step puts it back', async () => {
    const { page, pixels, home, span, drag, on, press, pageErrors } = await open();
    await drag(on(BLUISH), 307);
    await expect.poll(span).toBeCloseTo(-1, 1);
    expect((await pixels()).bounds(TITLE)).toEqual(home.bounds(TITLE));
    await page.mouse.wheel(0, 100_000);
    await expect.poll(span).toBeCloseTo(-0.5, 1);
    await press(...'LLLLLLLLLLLL>');
    await expect.poll(span).toBeCloseTo(0.625, 1);
    await press('n');
    await expect.poll(span).toBeCloseTo(1, 1);
    expect(pageErrors).toEqual([]);
  });

  test('by touch: one finger turns, two zoom, and a double tap resets', async () => {
    const { page, span, on } = await open(showOf(), { touch: true });
    const devTools = await page.context().newCDPSession(page);
    const [x, y] = on(BLUISH);
    let timestamp = Date.now() / 1000;
    /** The events carry their own times, so the gesture is the same however slowly the test runs. */
    const touch = (type, ...offsets) => {
      timestamp += 0.05;
      const touchPoints = offsets.map((offset, id) => ({ id, x: x + offset, y }));
      return devTools.send('Input.dispatchTouchEvent', { type, touchPoints, timestamp });
    };
    await touch('touchStart', -150);
    await touch('touchMove', 157);
    await touch('touchEnd');
    await expect.poll(span).toBeCloseTo(-1, 1);
    await touch('touchStart', -100, 100);
    await touch('touchMove', -70, 70);
    await touch('touchEnd');
    await expect.poll(span).toBeCloseTo(-0.7, 1);
    for (let tap = 0; tap < 2; tap++) await touch('touchStart', 0).then(() => touch('touchEnd'));
    await expect.poll(span).toBeCloseTo(1, 1);
  });

  test('moves nothing with drag="none", and the title too with drag="slide"', async () => {
    const fixed = await open(showOf('', '', 'from="0 0" drag="none"'));
    await fixed.drag(fixed.on(BLUISH), 60);
    expect((await fixed.pixels()).bounds(REDDISH)).toEqual(fixed.home.bounds(REDDISH));
    const whole = await open(showOf('', '', 'from="0 0" drag="slide"'));
    await whole.drag(whole.on(BLUISH), 30);
    await expect.poll(async () => (await whole.pixels()).bounds(TITLE)).not.toEqual(whole.home.bounds(TITLE));
  });
});

test('a part is a button that a click presses and a drag does not, and a screen reader finds it and the labels', async () => {
  const first = '<click_to_jump of="m" part="red" slide_name="end"/><label of="m" part="blue">The lid</label>';
  const { page, at, drag, pixels, on } = await open(showOf(first));
  await expect.poll(() => page.locator('main.spoken').textContent()).toContain('The lid');
  expect(await page.getByRole('button', { name: 'red' }).count()).toBe(1);
  await page.mouse.click(...on(GREENISH));
  await drag(on(REDDISH), 30);
  expect(await page.locator('#stage').getAttribute('data-step')).toBe('1.1');
  await page.mouse.click(...middleOf((await pixels()).bounds(REDDISH)));
  await at('2.1');
});

test('the inspector names the parts, and copies a label and a change that give the same picture', async () => {
  const { page, press, drag, on, pixels } = await open(showOf(), { width: 1000, height: 800 });
  await page.context().grantPermissions(['clipboard-read', 'clipboard-write']);
  const clipboard = () => page.evaluate(() => navigator.clipboard.readText());
  await press('I');
  const parts = page.getByRole('group', { name: 'Parts' }).getByRole('button');
  await expect.poll(() => parts.allTextContents()).toEqual(expect.arrayContaining(['red', 'green', 'blue']));
  await page.mouse.click(...on(REDDISH));
  await expect.poll(() => page.locator('.parts .marked').allTextContents()).toContain('red');
  await expect.poll(clipboard).toMatch(/^<label of="m" at="-[01][.\d]* -0.5 -?0[.\d]*">red<\/label>$/);
  await drag(on(REDDISH), 80, 40);
  await expect.poll(() => page.locator('.inspector').textContent()).toContain('<change of="m" from="-30 15"/>');
  await page.getByRole('button', { name: /Copy.*change/ }).click();
  await expect.poll(clipboard).toContain('<change');
  const { still } = await openStills(showOf('', await clipboard()), { width: 1000, height: 800 });
  const [x, y] = middleOf((await still('1.2@1')).bounds(REDDISH));
  await press('I');
  const [liveX, liveY] = middleOf((await pixels()).bounds(REDDISH));
  expect(Math.hypot(x - liveX, y - liveY)).toBeLessThan(2);
});

test('a follower shows the changes and the drags of its leader', async () => {
  const [broker, show] = [await startMosquitto(), showOf('', '<change of="m" hide="blue"/>')];
  const leader = await playShow(show, { flags: { network: { lead: broker.url } } });
  const follower = await playShow(show, { flags: { network: { follow: broker.url } } });
  const boundsOf = async (wanted) => (await follower.pixels()).bounds(wanted);
  await expect.poll(() => boundsOf(BLUISH)).not.toBeNull();
  await leader.page.waitForSelector('[data-step="1.1"]');
  await leader.page.keyboard.press('n');
  await expect.poll(() => boundsOf(BLUISH)).toBeNull();
  for (const key of 'L'.repeat(12)) await leader.page.keyboard.press(key);
  await expect.poll(async () => (await boundsOf(REDDISH))?.left - (await boundsOf(GREENISH))?.left).toBeGreaterThan(40);
});

test('a PDF has the settled picture and its labels as words, and a site plays the change', async () => {
  const show = showOf('', '<change of="m" hide="blue" duration="0.1"/><label of="m" part="red">Left block</label>');
  const { out } = await exported(show, 'blocks.pdf', '--size', '640x512');
  expect(execFileSync('pdftotext', ['-raw', out, '-'], { encoding: 'utf8' })).toContain('Left block');
  const { page, pixels, faults } = await visit((await exported(show, 'site')).out);
  await expect.poll(async () => (await pixels()).count(BLUISH)).toBeGreaterThan(2000);
  await page.keyboard.press('n');
  await expect.poll(async () => (await pixels()).count(BLUISH)).toBeLessThan(2000);
  expect(faults).toEqual([]);
});
