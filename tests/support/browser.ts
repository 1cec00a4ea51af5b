import type { Browser, Page } from 'playwright-core';
import { afterAll, onTestFinished } from 'vitest';
import { rendererOn, stillsOf } from '../../player/host/export/headless-player.ts';
import type { HostOptions } from '../../player/host/show/host-options.ts';
import { launchHeadless } from '../../player/host/windows/headless.ts';
import { parseWhen } from '../../player/timeline/steps/when.ts';
import { startHost } from './host.ts';
import { Pixels } from './pixels.ts';

export interface PageOptions {
  /** The page's size is in CSS pixels. The default is 320 by 256, which is the shape of the default slide. */
  width?: number;
  height?: number;
  deviceScale?: number;
  touch?: boolean;
  /** These flags are added to those of Chromium. Each distinct value starts a browser of its own. */
  browserFlags?: string;
}

export interface ShowOptions extends PageOptions, HostOptions {
  /** This runs before the page loads, for example to install a clock or to hold a request back. */
  beforeLoad?: (page: Page) => unknown;
}

const browsers = new Map<string, Promise<Browser>>();
afterAll(async () => {
  for (const browser of browsers.values()) await (await browser).close();
  browsers.clear();
});

/** Opens a blank page in the headless Chromium that the tests of one file share. The page closes when the test ends. */
export async function newPage({ width = 320, height = 256, deviceScale, touch, browserFlags = '' }: PageOptions = {}) {
  const P3D_BROWSER_FLAGS = `${process.env.P3D_BROWSER_FLAGS ?? ''} ${browserFlags}`;
  const browser = browsers.get(browserFlags) ?? launchHeadless({ ...process.env, P3D_BROWSER_FLAGS });
  browsers.set(browserFlags, browser);
  const page = await (await browser).newPage({
    viewport: { width, height },
    deviceScaleFactor: deviceScale,
    hasTouch: touch,
  });
  onTestFinished(() => page.close());
  return page;
}

export async function screenshot(page: Page): Promise<Pixels> {
  return new Pixels(await page.screenshot());
}

/** Opens the player on a show, without waiting for the first slide. To wait for it, poll `pixels` or `colorAt`. */
export async function playShow(show: string, options: ShowOptions = {}) {
  const started = await startHost(show, options);
  const page = await newPage(options);
  /** This collects uncaught errors and console errors, which include whatever the content security policy refused. */
  const pageErrors: string[] = [];
  page.on('pageerror', (error) => pageErrors.push(error.message));
  page.on('console', (message) => message.type() === 'error' && pageErrors.push(message.text()));
  await options.beforeLoad?.(page);
  await page.goto(started.host.url);
  return {
    ...started,
    page,
    pageErrors,
    pixels: () => screenshot(page),
    /** Reads the colour at a place given in fractions of the window, counted from the lower left. */
    colorAt: async (x = 0.5, y = 0.5) => (await screenshot(page)).onSlide(x, y),
  };
}

/** Opens a show in the shared browser as `p3d render` does. `await still('1.2@0.5')` then draws that moment. */
export async function openStills(show: string, options: ShowOptions = {}) {
  const started = await startHost(show, options);
  const page = await newPage(options);
  await options.beforeLoad?.(page);
  const draw = stillsOf(await rendererOn(page, started.host.url));
  async function still(at = '1.1@0', { width = options.width ?? 320, height = options.height ?? 256 } = {}) {
    const when = parseWhen(at);
    if (!when) throw new Error(`"${at}" is not SLIDE.LAYER@SECONDS or @SECONDS`);
    return new Pixels(await draw(when, { width, height }));
  }
  return { ...started, page, still };
}

/** Draws a still of each moment, and returns the stills in the same order. */
export async function renderStills(show: string, moments: string[], options: ShowOptions = {}): Promise<Pixels[]> {
  const { still } = await openStills(show, options);
  const pictures = [];
  for (const at of moments) pictures.push(await still(at));
  return pictures;
}

/**
 * Stops the page's clock and timers, so that only `page.clock` moves them. Frames still come at the browser's own pace,
 * so a test can wait for a picture without letting time pass. Pass it as `beforeLoad`.
 */
export async function stopClockButKeepFrames(page: Page) {
  const context = page.context();
  await context.addInitScript(() => {
    globalThis.realFrames = { requestAnimationFrame, cancelAnimationFrame };
  });
  await page.clock.install({ time: 0 });
  // The clock runs until it is paused, and pausing fails if that time has already passed.
  await page.clock.pauseAt(3_600_000);
  await context.addInitScript(() => void Object.assign(globalThis, globalThis.realFrames));
}

/** Resolves once the page has drawn what has changed so far. The player may put off drawing by one frame. */
export function untilDrawn(page: Page) {
  return page.evaluate(() => new Promise((resolve) => requestAnimationFrame(() => requestAnimationFrame(resolve))));
}

/**
 * Makes the player draw as it does on a graphics card, by hiding the name of the WebGL renderer. Pass it as
 * `beforeLoad`.
 */
export function asOnGraphicsCard(page: Page) {
  return page.addInitScript(() => {
    const { getExtension } = WebGL2RenderingContext.prototype;
    WebGL2RenderingContext.prototype.getExtension = function (name) {
      return name === 'WEBGL_debug_renderer_info' ? null : getExtension.call(this, name);
    };
  });
}
