import { type ChildProcess, spawn } from 'node:child_process';
import { readFileSync } from 'node:fs';
import type { Readable, Writable } from 'node:stream';
import type { Problem } from '../../../schema/diagnostics/diagnostic.ts';
import { causeOf } from '../util/problems.ts';
import type { Variables } from '../util/variables.ts';
import { DevToolsPipe } from './devtools.ts';
import { findBrowser } from './find-browser.ts';
import { browserFlags, canSandbox } from './flags.ts';
import { createProfile, killProcessesUsing, removeAbandonedProfiles, removeProfile } from './profile.ts';
import type { WindowPlacement } from './screens.ts';
import { softwareSwitches } from './software-rendering.ts';
import { xwaylandFlags } from './wayland.ts';
import { placementFlags, WindowPlacer } from './window-placer.ts';

const QUIET_FLAGS = [
  '--no-first-run',
  '--no-default-browser-check',
  '--noerrdialogs',
  '--disable-search-engine-choice-screen',
  '--disable-background-networking',
  '--disable-component-update',
  '--disable-component-extensions-with-background-pages',
  '--disable-default-apps',
  '--disable-extensions',
  '--disable-sync',
  '--disable-breakpad',
  '--disable-domain-reliability',
  '--disable-features=Translate,MediaRouter,OptimizationHints,GlobalMediaControls,AutofillServerCommunication,NetworkTimeServiceQuerying,SpareRendererForSitePerProcess',
  // This saves starting and keeping one process.
  '--enable-features=NetworkServiceInProcess2',
  // This makes any other request from the browser to its maker fail at once.
  '--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1',
  // These prevent a prompt to unlock a keyring.
  '--password-store=basic',
  '--use-mock-keychain',
  // This hides the warning bar about the other flags.
  '--test-type',
  // This hides the hint about how to leave the full screen.
  '--force-app-mode',
  // A remote control may ask for the presenter's window, and that does not count as a user gesture.
  '--disable-popup-blocking',
  // A covered window must still answer, keep time and load movies.
  '--disable-backgrounding-occluded-windows',
  '--disable-background-timer-throttling',
  '--disable-renderer-backgrounding',
];

const CLOSE_TIMEOUT_SECONDS = 3;
const CLEAN_UP_AFTER_SECONDS = 3;
const KEPT_LOG_LENGTH = 4000;

export function hasDisplay(environment: Variables): boolean {
  if (process.platform === 'darwin' || process.platform === 'win32') return true;
  return Boolean(environment.DISPLAY || environment.WAYLAND_DISPLAY);
}

/** A window is `closed` by the user or by the player, has `failed` if it never opened, or has `crashed` later. */
type WindowEnd = { readonly how: 'closed' } | { readonly how: 'failed' | 'crashed'; readonly problem: Problem };

/**
 * Runs an installed browser in app mode, as one window of the browser shell. The browser ends when its DevTools pipe
 * closes, so it never outlives this process.
 */
export class AppWindow {
  /** Resolves once the browser has ended and its profile has been removed. */
  readonly ended: Promise<WindowEnd>;
  /** Resolves once the window is where it was asked to be, or with the reason why it is not. */
  readonly placed: Promise<Problem | null>;
  readonly #browser: ChildProcess;
  readonly #profile: string;
  readonly #devTools: DevToolsPipe;
  readonly #placer: Promise<WindowPlacer>;
  #opened = false;
  #closing = false;
  #navigated = false;

  /** Throws a `ProblemError` when there is no browser. */
  constructor(
    url: string,
    placement: WindowPlacement,
    environment: Variables = process.env,
    flags: readonly string[] = [],
  ) {
    const program = findBrowser(environment);
    const profile = createProfile();
    this.#profile = profile;
    const own = [
      `--app=${url}`,
      `--user-data-dir=${profile}`,
      '--remote-debugging-pipe',
      ...(canSandbox() ? [] : ['--no-sandbox']),
      ...QUIET_FLAGS,
      ...softwareSwitches().map((parts) => `--${parts.join('=')}`),
      ...flags,
      ...xwaylandFlags(placement, environment),
      ...placementFlags(placement),
    ];
    this.#browser = spawn(program, browserFlags(own, environment), {
      env: environment,
      stdio: ['ignore', 'ignore', 'pipe', 'pipe', 'pipe'],
    });
    this.#devTools = new DevToolsPipe(this.#browser.stdio[3] as Writable, this.#browser.stdio[4] as Readable);
    this.ended = this.#waitForEnd(program).finally(() =>
      killProcessesUsing(profile).then(() => removeProfile(profile)),
    );
    this.#placer = WindowPlacer.attach(this.#devTools);
    this.placed = this.#placer
      .then((placer) => {
        this.#opened = true;
        // The clean-up waits, because the first slide needs the processor.
        setTimeout(removeAbandonedProfiles, CLEAN_UP_AFTER_SECONDS * 1000).unref();
        this.#focusPagesOnLoad(placer.sessionId);
        return placer.place(placement);
      })
      // The browser has ended already, and `ended` reports that.
      .catch(() => null);
  }

  async toggleFullScreen(): Promise<void> {
    await this.placed;
    await (await this.#placer).toggleFullScreen();
  }

  async placePresenter(): Promise<void> {
    await (await this.#placer).placeBeside('/presenter.html');
  }

  /** Calls the listener when the page's process ends, with the browser's reason: `crashed`, `killed` or `oom`. */
  onPageEnd(listener: (status: string) => void): void {
    this.#devTools.on<{ status: string }>('Target.targetCrashed', ({ status }) => listener(status));
    this.#devTools.send('Target.setDiscoverTargets', { discover: true, filter: [{ type: 'page' }] }).catch(() => {});
  }

  /** Returns the ids of the processes that run pages, as the browser sees them. */
  async pageProcesses(): Promise<number[]> {
    type Answer = { processInfo: { type: string; id: number }[] };
    const { processInfo } = await this.#devTools.send<Answer>('SystemInfo.getProcessInfo');
    return processInfo.filter(({ type }) => type === 'renderer').map(({ id }) => id);
  }

  /** Kills one of `pageProcesses`. It does nothing if the browser runs in a container, whose process ids differ. */
  killPage(pid: number): void {
    try {
      const ours = process.platform !== 'linux' || readFileSync(`/proc/${pid}/cmdline`).includes(this.#profile);
      if (ours && pid > 0) process.kill(pid, 'SIGKILL');
    } catch {
      // The process has ended already.
    }
  }

  /** Loads another page and clears the history, so that no gesture can go back. */
  async navigate(url: string): Promise<void> {
    const { sessionId } = await this.#placer;
    this.#navigated = true;
    await this.#devTools.send('Page.navigate', { url }, sessionId);
    await this.#devTools.send('Page.resetNavigationHistory', {}, sessionId).catch(() => {});
  }

  /** Resolves once the page has run a script. `navigate` resolves even when the page's process is frozen. */
  async roundTrip(): Promise<void> {
    await this.#devTools.send('Runtime.evaluate', { expression: '0' }, (await this.#placer).sessionId);
  }

  async close(): Promise<void> {
    this.#closing = true;
    if (this.#opened) this.#devTools.send('Browser.close').catch(() => {});
    else this.#browser.kill();
    const timer = setTimeout(() => this.#browser.kill('SIGKILL'), CLOSE_TIMEOUT_SECONDS * 1000);
    await this.ended;
    clearTimeout(timer);
  }

  /** Makes sure that each page that loads controls the cursor and has the keyboard focus. */
  #focusPagesOnLoad(sessionId: string): void {
    const send = (method: string, params = {}): void =>
      void this.#devTools.send(method, params, sessionId).catch(() => {});
    // The browser shows its own arrow until the pointer first moves. The page recognises this artificial move by its
    // four modifier keys.
    const movePointer = (): void => send('Input.dispatchMouseEvent', { type: 'mouseMoved', x: 1, y: 1, modifiers: 15 });
    this.#devTools.on('Page.loadEventFired', () => {
      movePointer();
      // After a crash, the next page does not get the focus by itself, and loses it if it is given before loading.
      if (this.#navigated) send('Page.bringToFront');
    });
    send('Page.enable');
    movePointer();
  }

  #waitForEnd(program: string): Promise<WindowEnd> {
    let log = '';
    this.#browser.stderr?.on('data', (text) => {
      log = (log + text).slice(-KEPT_LOG_LENGTH);
    });
    return new Promise((resolve) => {
      const fail = (cause: string): void => {
        const message = `${program} ${this.#opened ? 'stopped' : 'did not start'}: ${cause}`;
        const advice = 'Check the display and P3D_BROWSER_FLAGS, or name another browser in P3D_BROWSER.';
        const problem: Problem = { code: 'browser-failed', severity: 'error', message, advice };
        resolve({ how: this.#opened ? 'crashed' : 'failed', problem });
      };
      this.#browser.on('error', (error) => fail(causeOf(error)));
      this.#browser.on('exit', (status, signal) => {
        // The browser's child processes may hold these pipes open for a while, which would keep this process alive.
        for (const stream of this.#browser.stdio) stream?.destroy();
        if (this.#closing || status === 0) return resolve({ how: 'closed' });
        const reason = /^.*(Missing X server|sandbox|error while loading).*$/im.exec(log)?.[0].replace(/^\[.*?\] /, '');
        fail((!this.#opened && reason) || (signal ? `it got ${signal}` : `it ended with status ${status}`));
      });
    });
  }
}
