/** Opens a show in a headless browser, which draws the pictures for `p3d render` and for every kind of export. */
import type { Browser, Page } from 'playwright-core';
import { ProblemError } from '../../../schema/diagnostics/diagnostic.ts';
import type { Size } from '../../../schema/show/size.ts';
import type { PageRenderer } from '../../protocol/export/renderer.ts';
import type { Session } from '../../protocol/session.ts';
import type { When } from '../../timeline/steps/when.ts';
import type { AccessibleFile } from '../show/files/file-access.ts';
import { Host } from '../show/host.ts';
import type { HostOptions } from '../show/host-options.ts';
import { MAX_SIDE_PIXELS } from '../show/settings/settings.ts';
import { causeOf } from '../util/problems.ts';
import { launchHeadless } from '../windows/headless.ts';

/** Draws one moment of the show as a PNG. */
export type DrawStill = (when: When, size: Size, settled?: boolean) => Promise<Buffer>;

const DEFAULT_HEIGHT_PIXELS = 1080;

/** Returns a size that has the slide's aspect ratio and the default height. */
export function defaultSize({ settings: { slide } }: Session): Size {
  const width = Math.round((DEFAULT_HEIGHT_PIXELS * slide.width) / slide.height);
  return { width: Math.max(1, Math.min(width, MAX_SIDE_PIXELS)), height: DEFAULT_HEIGHT_PIXELS };
}

/** Calls a method of the renderer in the browser's page. Rejects with a `ProblemError`. */
export type Render = <Name extends keyof PageRenderer>(
  name: Name,
  request: Parameters<PageRenderer[Name]>[0],
) => Promise<Awaited<ReturnType<PageRenderer[Name]>>>;

export interface HeadlessPlayer {
  readonly host: Host;
  readonly session: Session;
  readonly render: Render;
  /** This holds the address of everything that the page and its workers have asked for so far. */
  readonly requested: ReadonlySet<string>;
  /** This holds the files that the show's models and SVGs have named so far. */
  readonly found: readonly AccessibleFile[];
  browser(): Promise<Browser>;
}

/**
 * Opens a show, passes it to `use`, and closes it afterwards. The browser starts only when it is first needed, so that
 * an earlier mistake is reported without waiting for it.
 */
export async function withHeadlessPlayer<Result>(
  location: string,
  options: HostOptions,
  use: (headless: HeadlessPlayer) => Promise<Result>,
): Promise<Result> {
  const found: AccessibleFile[] = [];
  const host = await Host.start({ ...options, onFoundBeside: (file) => found.push(file) });
  let launching: Promise<Browser> | undefined;
  let rendering: Promise<Render> | undefined;
  const browser = (): Promise<Browser> => {
    launching ??= launchHeadless(options.environment);
    return launching;
  };
  const requested = new Set<string>();
  const openPage = async (): Promise<Render> => {
    const page = await (await browser()).newPage();
    page.on('request', (request) => requested.add(request.url()));
    return rendererOn(page, host.url);
  };
  const render: Render = async (name, request) => {
    rendering ??= openPage();
    return (await rendering)(name, request) as never;
  };
  try {
    return await use({ host, session: await host.open(location), render, requested, found, browser });
  } finally {
    await launching?.then((started) => started.close()).catch(() => {});
    await host.close();
  }
}

export function stillsOf(render: Render): DrawStill {
  return async (when, { width, height }, settled) =>
    Buffer.from(await render('still', { when, width, height, settled }), 'base64');
}

export function withStills<Result>(
  location: string,
  options: HostOptions,
  use: (session: Session, draw: DrawStill) => Promise<Result>,
): Promise<Result> {
  return withHeadlessPlayer(location, options, ({ session, render }) => use(session, stillsOf(render)));
}

/** Turns a browser page into a renderer for the host at `hostUrl`. */
export async function rendererOn(page: Page, hostUrl: string): Promise<Render> {
  let pageError: Error | undefined;
  page.on('pageerror', (error) => {
    pageError ??= error;
  });
  const response = await page.goto(new URL('render.html', hostUrl).href);
  if (!response?.ok()) throw new ProblemError('page-missing', "The player's page is not built", 'Run: npm run build');
  const started = page.waitForFunction(() => 'p3dRenderer' in globalThis, undefined, { polling: 10 });
  return async (name, request) => {
    try {
      await started;
      type Global = { p3dRenderer: Record<string, (request: unknown) => never> };
      return (await page.evaluate((call) => (globalThis as unknown as Global).p3dRenderer[call.name]?.(call.ask), {
        name,
        ask: request,
      } as { name: string; ask: unknown })) as never;
    } catch (error) {
      throw new ProblemError(
        'render-failed',
        `The browser could not draw the picture: ${causeOf(pageError ?? error).replace(/^page\.\w+: (Error: )?/, '')}`,
        'Try a smaller --size, or another browser in P3D_BROWSER.',
      );
    }
  };
}
