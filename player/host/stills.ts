import type { Page } from 'playwright-core';
import { ProblemError } from '../../schema/diagnostic.ts';
import type { PageRenderer, Session } from '../contract.ts';
import type { When } from '../timeline/when.ts';
import { launchHeadless } from './browser/headless.ts';
import { Host } from './host.ts';
import type { HostOptions } from './host-options.ts';
import { causeOf } from './messages.ts';

export interface Size {
  readonly width: number;
  readonly height: number;
}

/** Draws one moment of the show as a PNG. */
export type DrawStill = (when: When, size: Size) => Promise<Buffer>;

const DEFAULT_HEIGHT_PIXELS = 1080;
export const MAX_SIDE_PIXELS = 8192;

/** The slide's own shape. */
export function defaultSize({ settings: { slide } }: Session): Size {
  const width = Math.round((DEFAULT_HEIGHT_PIXELS * slide.width) / slide.height);
  return { width: Math.max(1, Math.min(width, MAX_SIDE_PIXELS)), height: DEFAULT_HEIGHT_PIXELS };
}

/** Opens a show for `use` to draw. The browser starts with the first picture, so a mistake found before costs none. */
export async function withStills<Result>(
  location: string,
  options: HostOptions,
  use: (session: Session, draw: DrawStill) => Promise<Result>,
): Promise<Result> {
  const host = await Host.start(options);
  let browser: ReturnType<typeof launchHeadless> | undefined;
  let drawing: Promise<DrawStill> | undefined;
  try {
    return await use(await host.open(location), async (when, size) => {
      browser ??= launchHeadless(options.environment);
      drawing ??= browser.then(async (started) => stillsOn(await started.newPage(), host.url));
      return (await drawing)(when, size);
    });
  } finally {
    await browser?.then((started) => started.close()).catch(() => {});
    await host.close();
  }
}

/** Turns a browser page into a renderer for the host at `hostUrl`. */
export async function stillsOn(page: Page, hostUrl: string): Promise<DrawStill> {
  let pageError: Error | undefined;
  page.on('pageerror', (error) => {
    pageError ??= error;
  });
  const response = await page.goto(new URL('render.html', hostUrl).href);
  if (!response?.ok()) throw new ProblemError('page-missing', "The player's page is not built", 'Run: npm run build');
  return async (when, { width, height }) => {
    try {
      await page.waitForFunction(() => 'p3dRenderer' in globalThis, undefined, { polling: 10 });
      const png = await page.evaluate(
        (ask) => (globalThis as unknown as { p3dRenderer: PageRenderer }).p3dRenderer.still(ask),
        { when, width, height },
      );
      return Buffer.from(png, 'base64');
    } catch (error) {
      throw new ProblemError(
        'render-failed',
        `The browser could not draw the picture: ${causeOf(pageError ?? error).replace(/^page\.\w+: (Error: )?/, '')}`,
        'Try a smaller --size, or another browser in P3D_BROWSER.',
      );
    }
  };
}
