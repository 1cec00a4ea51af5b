import { describe, expect, test } from 'vitest';
import { BLACK, BLUE, GREEN, isNear, makePng, openStills, Pixels, RED, writeShow } from '../../support/index.ts';
import { openInteractive } from '../../support/interactive.ts';
import { countingMovie, ffmpegFile, frameIn, watchVideos } from '../../support/movies.ts';

const PICTURES = { 'r.png': makePng(RED), 'g.png': makePng(GREEN), 'b.png': makePng(BLUE) };
const slide = (title, picture, more = '') =>
  `<slide><title>${title}</title>${more}<layer><image alt="A ${title} field">${picture}.png</image></layer></slide>`;
const THREE =
  slide('Poppy', 'r', '<notes>Say hello.\n\nThen &lt;b>go.</notes>') + slide('Clover', 'g') + slide('Flâx', 'b');
const threeSlides = (options = {}) => openInteractive(writeShow(THREE, PICTURES), options);
const colorOf = async (locator) => new Pixels(await locator.screenshot()).center;
const shows = (read, color) => expect.poll(async () => isNear(await read(), color)).toBe(true);

test('the overview has a thumbnail of each slide, and goes to one by search, by number and by arrows', async () => {
  const { page, press, at, pageErrors } = await threeSlides();
  await press('v');
  for (const [index, color] of [RED, GREEN, BLUE].entries())
    await shows(() => colorOf(page.locator('.card img').nth(index)), color);
  await press('/');
  await page.keyboard.type('flax');
  expect(await page.getByRole('option').count()).toBe(1);
  await press('Enter');
  await at('3.1');
  await press('v', 'ArrowLeft', 'Enter');
  await at('2.1');
  await press('v', 'Escape', '1', 'Enter');
  await at('1.1');
  expect(pageErrors).toEqual([]);
});

test('the screen goes black, a laser follows the mouse, and the bar comes with it and goes again', async () => {
  const { page, press, at, pixels } = await threeSlides({ beforeLoad: (blank) => blank.clock.install() });
  const barShows = () => page.locator('.control-bar').evaluate((bar) => getComputedStyle(bar).opacity === '1');
  await press('n', '.');
  await expect.poll(async () => (await pixels()).count(BLACK)).toBe(640 * 512);
  await press('.', 'x');
  expect(await barShows()).toBe(false);
  await page.mouse.move(100, 200, { steps: 3 });
  await expect.poll(async () => (await pixels()).at(100, 200)[0]).toBeGreaterThan(200);
  expect((await pixels()).at(200, 200)).toEqual(GREEN);
  await press('x');
  await expect.poll(barShows).toBe(true);
  await page.clock.fastForward(3000);
  await expect.poll(barShows).toBe(false);

  await press('Tab');
  await expect.poll(barShows).toBe(true);
  await press('ArrowRight', 'Enter');
  await at('3.1');
});

test('the bar, a notice and the go-to box do not cover each other', async () => {
  const { page } = await threeSlides();
  await page.mouse.move(100, 200, { steps: 3 });
  const [aboveBar, aboveNotice] = await page.evaluate(() => {
    const [bar, notice, goTo] = ['.control-bar', '.notice', '.go-to'].map((name) => document.querySelector(name));
    for (const panel of [notice, goTo]) Object.assign(panel, { hidden: false, textContent: 'Saved' });
    for (const animation of document.getAnimations()) animation.finish();
    const gap = (lower, upper) => lower.getBoundingClientRect().top - upper.getBoundingClientRect().bottom;
    return [gap(bar, notice), gap(notice, goTo)];
  });
  expect(aboveBar).toBeGreaterThan(0);
  expect(aboveNotice).toBeGreaterThan(0);
});

test('a kiosk has no bar', async () => {
  const { page, pixels } = await threeSlides({ flags: { kiosk: true }, watch: false });
  await page.mouse.move(320, 480, { steps: 5 });
  expect(await page.locator('.control-bar').isHidden()).toBe(true);
  expect((await pixels()).bounds(RED)).toMatchObject({ width: 640, height: 512 });
});

test("screen readers get each step's words and alt texts, in reading order", async () => {
  const { page, press } = await threeSlides();
  await press('n');
  await expect
    .poll(() => page.locator('[aria-live] p').allTextContents())
    .toEqual(['Slide 2 of 3', 'Clover', 'A Clover field']);
  expect(await page.getByRole('main').ariaSnapshot()).toMatch(/heading "Clover".*img "A Clover field"/s);
});

describe('the presenter view', () => {
  async function withPresenter(opening) {
    const audience = await opening;
    const [presenter] = await Promise.all([audience.page.context().waitForEvent('page'), audience.press('P')]);
    await presenter.setViewportSize({ width: 960, height: 540 });
    await audience.at('1.1', presenter);
    return { ...audience, presenter };
  }

  test('shows this step, the next, the notes and the time, and steers the audience', async () => {
    const { presenter, press, at, pixels, pageErrors } = await withPresenter(threeSlides());
    await shows(() => colorOf(presenter.locator('canvas[role=img]')), RED);
    await shows(() => colorOf(presenter.getByAltText('The next step')), GREEN);
    expect(await presenter.locator('.notes p').allTextContents()).toEqual(['Say hello.', 'Then <b>go.']);
    await expect.poll(() => presenter.getByRole('timer').textContent()).toMatch(/^00:0[1-9]|^00:[1-5]/);
    expect(await presenter.locator('time').textContent()).toMatch(/\d:\d\d/);

    await presenter.keyboard.press('PageDown');
    await at('2.1');
    await shows(() => colorOf(presenter.getByAltText('The next step')), BLUE);
    await press('n');
    await at('3.1', presenter);
    await presenter.locator('.frame.end').waitFor();
    await presenter.getByRole('button', { name: 'Black screen' }).click();
    await shows(async () => (await pixels()).center, BLACK);
    await presenter.locator('.current.black').waitFor();
    for (const key of ['1', 'Enter']) await presenter.keyboard.press(key);
    await at('1.1');
    expect(pageErrors).toEqual([]);
  });

  test("joins a movie where it is, in silence, stops on the audience's frame, and goes when its window does", async () => {
    const movie = ffmpegFile('a.mp4', [
      ...countingMovie({ seconds: 90, sound: true }),
      '-pix_fmt',
      'yuv420p',
      '-ar',
      '8000',
    ]);
    const show = writeShow('<slide><layer><image>a.mp4</image></layer></slide>', { 'a.mp4': movie });
    const opening = openInteractive(show, { beforeLoad: watchVideos }).then(async (audience) => {
      await audience.page.evaluate(() => globalThis.skip(20));
      return audience;
    });
    const { presenter, page, press, pixels } = await withPresenter(opening);
    const playing = (on) => on.evaluate(() => videos.filter(({ paused }) => !paused).map(({ volume }) => volume));
    const presenterFrame = async () => frameIn(new Pixels(await presenter.locator('canvas[role=img]').screenshot()));
    await expect.poll(presenterFrame).toBeGreaterThan(200);
    await expect.poll(() => Promise.all([playing(page), playing(presenter)])).toEqual([[1], [0]]);
    await press('p');
    await expect.poll(() => playing(presenter)).toEqual([]);
    await expect.poll(async () => (await presenterFrame()) - frameIn(await pixels())).toBe(0);
    await Promise.all([presenter.waitForEvent('close'), page.goto('about:blank')]);
  });
});

describe('transitions and easing', () => {
  const pair = (attribute) =>
    `<presentation>${slide('', 'r')}<slide ${attribute}><layer><image>g.png</image></layer></slide></presentation>`;
  const stills = async (xml) => (await openStills(writeShow(xml, PICTURES))).still;

  test('are off unless a show asks', async () => {
    expect((await (await stills(pair('')))('2.1@0.01')).count(GREEN)).toBe(320 * 256);
  });

  test('fade, slide and zoom are functions of the clock', async () => {
    const fade = await stills(pair('transition="fade 2 none"'));
    expect(isNear((await fade('2.1@0.5')).center, [191, 64, 0])).toBe(true);
    expect((await fade('2.1@2')).count(GREEN)).toBe(320 * 256);
    const sliding = await (await stills(pair('transition="slide 2 none"')))('2.1@0.5');
    expect([sliding.bounds(RED), sliding.bounds(GREEN)]).toMatchObject([{ left: 0, width: 240 }, { left: 240 }]);
    const zoom = await stills(pair('transition="zoom 2"').replace('<image>g', '<image scale="0.5">g'));
    const greenWidth = async (when) => (await zoom(when)).bounds(([, green]) => green > 20).width;
    expect(await greenWidth('2.1@1')).not.toBe(160);
    expect(await greenWidth('2.1@2')).toBe(160);
  });

  test('ease bends a fade', async () => {
    const still = await stills('<slide><layer><image fade="0 0 2 1" ease="power1.in">r.png</image></layer></slide>');
    expect(isNear((await still('1.1@1')).center, [64, 0, 0], 2)).toBe(true);
  });

  test.each([
    ['no-preference', true],
    ['reduce', false],
  ])('with the motion setting %s, the view glides home and slides blend: %s', async (reducedMotion, moves) => {
    const { page, press, at, pixels } = await openInteractive(writeShow(pair('transition="fade 1000"'), PICTURES), {
      async beforeLoad(blank) {
        await blank.emulateMedia({ reducedMotion });
        await blank.addInitScript(() => {
          globalThis.seconds = 1;
          performance.now = () => globalThis.seconds * 1000;
        });
      },
    });
    const redWidth = async () => (await pixels()).bounds(RED)?.width;
    await page.mouse.move(320, 256);
    await page.mouse.wheel(0, 700);
    await expect.poll(redWidth).toBeLessThan(330);
    await press(' ');
    await page.evaluate(() => (globalThis.seconds += 0.3));
    await expect.poll(redWidth).toBeGreaterThan(400);
    expect((await redWidth()) < 600).toBe(moves);
    await page.evaluate(() => (globalThis.seconds += 1));
    await expect.poll(redWidth).toBe(640);
    await press('n');
    await at('2.1');
    await page.evaluate(() => (globalThis.seconds += 500));
    await shows(async () => (await pixels()).center, moves ? [128, 128, 0] : GREEN);
  });
});
