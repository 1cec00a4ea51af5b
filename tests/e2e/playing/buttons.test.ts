import { describe, expect, it } from 'vitest';
import {
  BLUE,
  GREEN,
  makePng,
  openStills,
  playShow,
  RED,
  stopClockButKeepFrames,
  untilDrawn,
  WHITE,
  writeShow,
  YELLOW,
} from '../../support/index.ts';

const FILES = {
  'red.png': makePng(RED),
  'green.png': makePng(GREEN),
  'blue.png': makePng(BLUE),
  'yellow.png': makePng(YELLOW),
  'clear.png': makePng([0, 0, 0, 0]),
  'across.path': '0 0 0 0 0 0 0 1\n10 0.6 0 0 0 0 0 1',
};
const picture = (name, x, y, more = '') => `<image position="${x} ${y}" scale="0.2" ${more}>${name}.png</image>`;
const toSlide = (slide) => `<click_to_jump jump="absolute" slide="${slide - 1}"/>`;
const ENDS = '<slide><layer/></slide>'.repeat(4);

async function play(xml, options = {}, files = {}) {
  const playing = await playShow(writeShow(xml, { ...FILES, ...files }), options);
  const { page } = playing;
  const { width, height } = page.viewportSize();
  /** Converts fractions of the window, counted from the lower left, to pixels from the top left. */
  const pixel = (x, y): [number, number] => [x * width, (1 - y) * height];
  const frame = () => untilDrawn(page);
  const on = async (step) => {
    await page.waitForSelector(`[data-step="${step}"]`);
    await frame();
    // The show may have moved to a step that is still loading, so `data-step` is final only once loading has ended.
    await page.locator('.progress').waitFor({ state: 'hidden' });
    expect(await page.locator('#stage').getAttribute('data-step')).toBe(step);
  };
  const click = async (x, y, step) => {
    await page.mouse.click(...pixel(x, y));
    await on(step);
  };
  const press = async (key, step) => {
    await page.keyboard.press(key);
    await on(step);
  };
  await on('1.1');
  return { ...playing, pixel, frame, on, click, press };
}

describe('buttons', () => {
  it('fire by mouse and keyboard, each its own action, and only those that show', async () => {
    const { page, pixel, frame, on, click, press, colorAt, pixels, pageErrors } = await play(`<slide>
      <layer>${toSlide(2)}${picture('red', 0.2, 0.5)}${toSlide(3)}${picture('blue', 0.8, 0.5, 'alt="Blue"')}
        <paragraph position="0.2 0.5" alignment="CENTER_CENTER">Red</paragraph>
        ${toSlide(4)}<paragraph position="0.5 0.85" alignment="CENTER_CENTER">Some words</paragraph>
        ${toSlide(5)}<model position="0.5 0.2" scale="0.15" rotation="90 0 0 1">box</model>
        ${toSlide(5)}${picture('green', 0.5, 0.5, 'fade="0"')}
        <click_to_event>n</click_to_event>${picture('clear', 0.85, 0.15)}</layer>
      <clean_layer>${toSlide(4)}${picture('green', 0.2, 0.5)}<key_to_jump key="w" slide="2" layer="-1"/></clean_layer></slide>${ENDS}`);
    for (const [x, y, step] of [
      [0.2, 0.5, '2.1'],
      [0.8, 0.5, '3.1'],
      [0.5, 0.85, '4.1'],
      [0.5, 0.2, '5.1'],
      [0.5, 0.5, '1.1'],
    ]) {
      await click(x, y, step);
      await press('Home', '1.1');
    }

    // The second layer is clean, so its button replaces the one that the first layer has in the same place.
    await click(0.85, 0.15, '1.2');
    await click(0.8, 0.5, '1.2');
    await click(0.2, 0.5, '4.1');
    await press('Home', '1.1');
    await press('n', '1.2');
    await press('w', '3.1');
    await press('Home', '1.1');

    const cursor = () => page.locator('#stage').evaluate((canvas) => canvas.style.cursor);
    await page.mouse.move(...pixel(0.68, 0.5));
    expect(await cursor()).toBe('default');
    // A press beside a button does not fire it, even if it is released on the button.
    await page.mouse.down();
    await page.mouse.move(...pixel(0.705, 0.5));
    await page.mouse.up();
    await on('1.1');
    await page.mouse.move(...pixel(0.75, 0.5));
    expect(await cursor()).toBe('pointer');

    // A drag that starts on a button turns the view. It does not fire the button, even if it comes back to it.
    await page.mouse.down();
    await frame();
    expect((await colorAt(0.88, 0.6))[2]).toBeCloseTo(255 * 0.65, -1);
    await page.mouse.move(...pixel(0.5, 0.7), { steps: 3 });
    await frame();
    expect(await colorAt(0.12, 0.42)).not.toEqual(RED);
    await page.mouse.move(...pixel(0.75, 0.5), { steps: 3 });
    await page.mouse.up();
    await on('1.1');
    await press('Home', '1.1');

    const buttons = page.getByRole('group', { name: 'Buttons of this step' }).getByRole('button');
    const labels = await buttons.evaluateAll((all) => all.map((button) => button.ariaLabel));
    expect(labels).toEqual(['Red', 'Blue', 'Some words', 'Go to step 5.1', 'Press n']);
    await buttons.first().focus();
    await page.keyboard.press('Tab');
    const ring = async () => {
      const box = (await pixels()).bounds([92, 199, 255]);
      return box && [box.left + box.width / 2, box.width];
    };
    await expect.poll(ring).toEqual([expect.closeTo(256, -1), expect.closeTo(74, -1)]);
    await press('Enter', '3.1');
    expect(pageErrors).toEqual([]);
  });

  it('hold still under a finger that slips, unless there is a model to turn', async () => {
    const layer = `${toSlide(2)}<image position="0.3 0.5" scale="0.5">red.png</image>`;
    const model = '<model position="0.8 0.5" scale="0.2">box</model>';
    const { page, pixel, on, press, pixels, frame } = await play(
      `<slide><layer>${layer}</layer><layer>${model}</layer></slide>${ENDS}`,
      { touch: true },
    );
    const devtools = await page.context().newCDPSession(page);
    async function swipe(from, to) {
      for (const [type, share] of [
        ['touchStart', 0],
        ['touchMove', 0.5],
        ['touchMove', 1],
      ]) {
        const [x, y] = pixel(from + (to - from) * share, 0.5);
        await devtools.send('Input.dispatchTouchEvent', { type, touchPoints: [{ x, y }] });
      }
      await devtools.send('Input.dispatchTouchEvent', { type: 'touchEnd', touchPoints: [] });
      await frame();
    }
    const square = async () => (await pixels()).bounds(RED);
    const atRest = await square();
    await swipe(0.3, 0.9);
    await on('1.1');
    expect(await square()).toEqual(atRest);
    await swipe(0.2, 0.45);
    await on('2.1');

    await press('Home', '1.1');
    await press('n', '1.2');
    await swipe(0.6, 0.68);
    expect(await square()).toEqual(atRest);
    await swipe(0.2, 0.5);
    await on('1.2');
    expect(await square()).not.toEqual(atRest);
  });

  it('can be clicked in either half of a split', async () => {
    const near = '<image position="0.5 0.25 0.5" scale="0.04">blue.png</image>';
    const pair = `<stereo_pair position="0.3 0.7" scale="0.2"><image_left>red.png</image_left>
      <image_right>red.png</image_right></stereo_pair>`;
    const { click, press, pixels } = await play(
      `<slide><layer>${toSlide(2)}${pair}${toSlide(3)}${near}</layer></slide>${ENDS}`,
      {
        flags: { stereo: 'HORIZONTAL_SPLIT' },
      },
    );
    // The near button's parallax is wider than the button, so each half must be picked with its own eye.
    const shift = 0.025 / 0.325 / 2;
    const places = [
      [0.15, 0.7, RED, '2.1'],
      [0.65, 0.7, RED, '2.1'],
      [0.25 + shift, 0.25, BLUE, '3.1'],
      [0.75 - shift, 0.25, BLUE, '3.1'],
    ];
    const seen = await pixels();
    for (const [x, y, color, step] of places) {
      expect(seen.onSlide(x, y)).toEqual(color);
      await click(x, y, step);
      await press('Home', '1.1');
    }
    await click(0.75 + shift, 0.25, '1.1');
  });
});

const TIMEOUT = `<timeout>${picture('yellow', 0.5, 0.5)}${toSlide(3)}${picture('green', 0.8, 0.8)}
  <idle_duration_before_timeout_display>20</idle_duration_before_timeout_display>
  <idle_duration_before_timeout_action>30</idle_duration_before_timeout_action><timeout_jump slide="3"/></timeout>`;

describe('a timeout', () => {
  it('covers buttons, has its own, and acts when left alone; a moving button fires where it is', async () => {
    const { page, pixel, frame, on, click, press, colorAt } = await play(
      `<slide><layer>${toSlide(2)}${picture('red', 0.5, 0.5)}${toSlide(5)}${picture('blue', 0.2, 0.15, 'path="across.path"')}
        ${TIMEOUT}</layer></slide>${ENDS}`,
      { beforeLoad: stopClockButKeepFrames },
    );
    const after = async (seconds, color) => {
      await page.clock.fastForward(seconds * 1000);
      await frame();
      await expect.poll(colorAt).toEqual(color);
    };
    await after(5, RED);
    await click(0.2, 0.15, '1.1');
    await click(0.8, 0.8, '1.1');
    await click(0.5, 0.15, '5.1');
    await press('Home', '1.1');

    await after(21, YELLOW);
    await click(0.5, 0.5, '1.1');
    await after(19, RED);
    await after(2, YELLOW);
    await page.mouse.move(...pixel(0.7, 0.7));
    await click(0.8, 0.8, '3.1');
    await press('Home', '1.1');
    await page.clock.fastForward(31_000);
    await on('4.1');
  });

  it('is rendered when due, over what is nearer', async () => {
    const near = '<image position="0.5 0.5 0.5" scale="0.1">red.png</image>';
    const { still } = await openStills(writeShow(`<slide><layer>${near}${TIMEOUT}</layer></slide>${ENDS}`, FILES));
    expect([(await still('1.1@19')).center, (await still('1.1@20')).center]).toEqual([RED, YELLOW]);
  });
});

describe('a menu', () => {
  it('opens a show at its start, and is come back to where it was left', async () => {
    const other = '<presentation><bgcolor>WHITE</bgcolor><slide><layer/><layer/></slide></presentation>';
    const { page, pixel, on, click, press, colorAt, problems, hasQuit } = await play(
      `<name>Foyer</name><slide><layer/><layer><click_to_load>other.p3d</click_to_load>${picture('red', 0.5, 0.5)}
        <click_to_load>gone.p3d</click_to_load>${picture('blue', 0.8, 0.5)}<key_to_load key="x">other.p3d</key_to_load></layer></slide>`,
      { touch: true },
      { 'other.p3d': other },
    );
    await press('n', '1.2');
    await click(0.8, 0.5, '1.2');
    await page.getByText('Cannot find "gone.p3d"').waitFor();
    await expect.poll(() => problems).toMatchObject([{ code: 'file-not-found', line: 2 }]);
    // The notice is hidden, because in so small a window its shadow can reach the picture that is checked.
    await page.locator('.notice').evaluate((notice) => notice.toggleAttribute('hidden', true));

    await click(0.5, 0.5, '1.1');
    expect(await colorAt(0.95, 0.95)).toEqual(WHITE);
    await press('Backspace', '1.2');
    await press('x', '1.1');
    await press('Escape', '1.2');
    await page.touchscreen.tap(...pixel(0.5, 0.5));
    await on('1.1');
    await page.getByRole('button', { name: 'Back to Foyer' }).tap();
    await on('1.2');
    expect([await colorAt(0.5, 0.6), hasQuit()]).toEqual([RED, false]);
    await page.keyboard.press('Escape');
    await expect.poll(hasQuit).toBe(true);
  });
});
