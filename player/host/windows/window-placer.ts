/** Puts the browser's window where it was asked to be. Lengths are in the desktop's pixels. */
import { setTimeout as delay } from 'node:timers/promises';
import type { Problem } from '../../../schema/diagnostics/diagnostic.ts';
import type { DevToolsPipe } from './devtools.ts';
import {
  containsCenterOf,
  middleOf,
  planPlacement,
  presenterBounds,
  type Screen,
  type WindowPlacement,
  type WindowRectangle,
} from './screens.ts';

const POLL_MILLISECONDS = 20;
const WINDOW_MANAGER_MILLISECONDS = 2000;

/**
 * Returns the flags for the window's first position. Only the browser knows the screens, so whatever depends on them is
 * left to a `WindowPlacer`.
 */
export function placementFlags({ rectangle }: WindowPlacement): string[] {
  if (!rectangle) return [];
  const { left, top, width, height } = rectangle;
  return [`--window-position=${left},${top}`, `--window-size=${width},${height}`];
}

/** Moves and sizes the window of an `AppWindow`, through the DevTools protocol. */
export class WindowPlacer {
  readonly #devTools: DevToolsPipe;
  readonly #windowId: number;
  /** This is the DevTools session of the window's page. */
  readonly sessionId: string;
  /** The window returns to these bounds when it leaves the full screen. */
  #windowed: WindowRectangle | null = null;

  static async attach(devTools: DevToolsPipe): Promise<WindowPlacer> {
    type Targets = { targetInfos: { type: string; targetId: string }[] };
    for (;;) {
      const { targetInfos } = await devTools.send<Targets>('Target.getTargets');
      const targetId = targetInfos.find(({ type }) => type === 'page')?.targetId;
      if (targetId) {
        const { windowId } = await devTools.send<{ windowId: number }>('Browser.getWindowForTarget', { targetId });
        const page = await devTools.send<{ sessionId: string }>('Target.attachToTarget', { targetId, flatten: true });
        return new WindowPlacer(devTools, windowId, page.sessionId);
      }
      await delay(POLL_MILLISECONDS);
    }
  }

  private constructor(devTools: DevToolsPipe, windowId: number, sessionId: string) {
    this.#devTools = devTools;
    this.#windowId = windowId;
    this.sessionId = sessionId;
  }

  /** Resolves with a problem if the window could not be placed as asked, and otherwise with null. */
  async place(placement: WindowPlacement): Promise<Problem | null> {
    const { bounds, fullScreen, problem } = planPlacement(placement, await this.#screens());
    await (fullScreen ? this.#fillScreen(bounds) : this.#setBounds(bounds));
    return problem;
  }

  /** Moves the window whose address ends in `page` to a screen that this one leaves free. */
  async placeBeside(page: string): Promise<void> {
    const { targetInfos } = await this.#devTools.send<{ targetInfos: { url: string; targetId: string }[] }>(
      'Target.getTargets',
    );
    const targetId = targetInfos.find(({ url }) => url.endsWith(page))?.targetId;
    const bounds = presenterBounds(await this.#bounds(), await this.#screens());
    if (!targetId || !bounds) return;
    const { windowId } = await this.#devTools.send<{ windowId: number }>('Browser.getWindowForTarget', { targetId });
    await this.#devTools.send('Browser.setWindowBounds', { windowId, bounds });
  }

  async toggleFullScreen(): Promise<void> {
    const { windowState, ...bounds } = await this.#bounds();
    const screens = await this.#screens();
    const screen = screens.find((each) => containsCenterOf(each, bounds)) ?? screens[0] ?? bounds;
    await this.#setBounds({ windowState: 'normal' });
    if (windowState === 'fullscreen') {
      await this.#sendToPage('Emulation.clearDeviceMetricsOverride');
      await this.#setBounds(this.#windowed ?? middleOf(screen));
    } else {
      this.#windowed = bounds;
      await this.#fillScreen(screen);
    }
  }

  /**
   * On X11 it is the window manager that makes a window full screen, and there may be none. Nor will Chromium give a
   * window a screen's exact size: it takes a pixel off. So the window gets a spare row, and the page is kept out of it.
   */
  async #fillScreen({ left, top, width, height }: WindowRectangle): Promise<void> {
    const needsSpareRow = process.platform === 'linux';
    await this.#setBounds({ left, top, width, height: height + Number(needsSpareRow) });
    await this.#setBounds({ windowState: 'fullscreen' });
    if (!needsSpareRow) return;
    await this.#sendToPage('Emulation.setDeviceMetricsOverride', {
      width,
      height,
      deviceScaleFactor: 0,
      mobile: false,
    });
    // If a window manager did make the window full screen, the page must be free to follow a change of screen.
    delay(WINDOW_MANAGER_MILLISECONDS, null, { ref: false })
      .then(() => this.#bounds())
      .then((now) => now.height !== height + 1 && this.#sendToPage('Emulation.clearDeviceMetricsOverride'))
      .catch(() => {});
  }

  async #screens(): Promise<Screen[]> {
    try {
      return (await this.#sendToPage<{ screenInfos: Screen[] }>('Emulation.getScreenInfos')).screenInfos;
    } catch {
      // Older browsers report only the screen that the window is on.
      const expression = '({ left: 0, top: 0, width: screen.width, height: screen.height, isPrimary: true })';
      const answer = await this.#sendToPage<{ result: { value: Screen } }>('Runtime.evaluate', {
        expression,
        returnByValue: true,
      });
      return [answer.result.value];
    }
  }

  async #bounds(): Promise<WindowRectangle & { windowState: string }> {
    type Answer = { bounds: WindowRectangle & { windowState: string } };
    return (await this.#devTools.send<Answer>('Browser.getWindowBounds', { windowId: this.#windowId })).bounds;
  }

  #setBounds(bounds: WindowRectangle | { windowState: string }): Promise<unknown> {
    return this.#devTools.send('Browser.setWindowBounds', { windowId: this.#windowId, bounds });
  }

  #sendToPage<Result>(method: string, params: object = {}): Promise<Result> {
    return this.#devTools.send(method, params, this.sessionId);
  }
}
