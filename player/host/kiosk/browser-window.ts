/** An installed browser as a kiosk's window. */
import { problemOf } from '../../../schema/diagnostic.ts';
import type { Placement } from '../browser/placement.ts';
import { AppWindow } from '../browser/window.ts';
import type { OpenKioskWindow } from './window.ts';

const KIOSK_FLAGS = [
  '--disable-pinch',
  '--disable-hang-monitor',
  // Else a graphics driver that fails a few times costs WebGL until the browser ends.
  '--disable-domain-blocking-for-3d-apis',
  '--disable-gpu-process-crash-limit',
  // A covered window must still answer, and keep time.
  '--disable-backgrounding-occluded-windows',
  '--disable-background-timer-throttling',
  '--disable-renderer-backgrounding',
  // Else the page that was left, hung or not, is kept.
  '--disable-back-forward-cache',
];

/** Of another origin than the page, so that it loads in another process. */
const BLACK_PAGE = 'data:text/html,<title>p3d</title><html style="background:black;cursor:none">';

export function browserWindows(url: string, placement: Placement, log: (text: string) => void): OpenKioskWindow {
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
    window.onPageEnd((status) => onFailure({ kind: 'page-ended', cause: `The page ended (${status})` }));

    // A navigation that fails shows as a page that does not start.
    let blanked: Promise<unknown> = Promise.resolve();
    return {
      blank() {
        blanked = window.navigate(BLACK_PAGE).catch(() => {});
      },
      load: () => void blanked.then(() => window.navigate(url)).catch(() => {}),
      close: () => window.close(),
    };
  };
}
