/** Uses an installed browser as a kiosk's window. */
import { setTimeout as delay } from 'node:timers/promises';
import { problemOf } from '../../../../schema/diagnostics/diagnostic.ts';
import type { OpenKioskWindow } from '../../interactive/kiosk/kiosk-window.ts';
import { AppWindow } from '../../windows/app-window.ts';
import type { WindowPlacement } from '../../windows/screens.ts';

const KIOSK_FLAGS = [
  '--disable-pinch',
  // Without this, the window is white until its page has loaded.
  '--force-dark-mode',
  '--disable-hang-monitor',
  // Without these, a graphics driver that fails a few times disables WebGL until the browser ends.
  '--disable-domain-blocking-for-3d-apis',
  '--disable-gpu-process-crash-limit',
  // Without this, the browser keeps the previous page alive, even if it has hung.
  '--disable-back-forward-cache',
];

/** This page has another origin than the player's page, so it loads in another process. */
const BLACK_PAGE = 'data:text/html,<title>p3d</title><html style="background:black;cursor:none">';

const ANSWER_SECONDS = 1;
const LEAVING_SECONDS = 0.4;
const UNANSWERED = Symbol('unanswered');

function withTimeout<Result>(seconds: number, work: Promise<Result>): Promise<Result | typeof UNANSWERED> {
  return Promise.race([work, delay(seconds * 1000, UNANSWERED, { ref: false })]);
}

/**
 * Replaces a hung page with black. Navigating is tried first, and works if the page is only busy. Killing the page is
 * the last resort, because it brings up the browser's own error page.
 */
async function blankHung(window: AppWindow): Promise<void> {
  const processes = await withTimeout(ANSWER_SECONDS, window.pageProcesses());
  if (processes === UNANSWERED) throw UNANSWERED;
  const leaving = window.navigate(BLACK_PAGE).then(() => window.roundTrip());
  if (
    (await withTimeout(
      LEAVING_SECONDS,
      leaving.catch(() => UNANSWERED),
    )) !== UNANSWERED
  )
    return;
  for (const pid of processes) window.killPage(pid);
  await delay(100);
  await window.navigate(BLACK_PAGE);
}

export function kioskWindows(url: string, placement: WindowPlacement, log: (text: string) => void): OpenKioskWindow {
  return (onFailure) => {
    let window: AppWindow;
    try {
      window = new AppWindow(url, placement, process.env, KIOSK_FLAGS);
    } catch (error) {
      const { message } = problemOf(error, { code: 'browser-failed', message: 'No window', advice: '' });
      setImmediate(() => onFailure({ kind: 'no-start', cause: message }));
      return { blank() {}, load() {}, close: async () => {} };
    }
    void window.placed.then((problem) => problem && log(problem.message));
    void window.ended.then((end) => {
      if (end.how === 'closed') onFailure({ kind: 'closed', cause: 'The window was closed' });
      else onFailure({ kind: end.how === 'failed' ? 'no-start' : 'browser-ended', cause: end.problem.message });
    });
    let blanking: Promise<unknown> | null = null;
    window.onPageEnd((status) => blanking || onFailure({ kind: 'page-ended', cause: `The page ended (${status})` }));
    return {
      blank(hung) {
        // Other failures are ignored here: the supervisor notices that the page does not start.
        blanking = (hung ? blankHung(window) : window.navigate(BLACK_PAGE)).catch((error: unknown) => {
          if (error === UNANSWERED) onFailure({ kind: 'browser-ended', cause: 'The browser does not answer' });
        });
      },
      async load() {
        await blanking;
        blanking = null;
        await window.navigate(url).catch(() => {});
      },
      close: () => window.close(),
    };
  };
}
