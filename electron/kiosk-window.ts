import type { OpenKioskWindow } from '../player/host/interactive/kiosk/window.ts';
import type { Placement } from '../player/host/windows/screens.ts';
import { planWindow } from '../player/host/windows/window-memory.ts';
import { createWindow, load, screens } from './window.ts';

export function kioskWindows(url: string, placement: Placement, log: (text: string) => void): OpenKioskWindow {
  return (onFailure) => {
    const plan = planWindow(placement, null, screens());
    if (plan.problem) log(plan.problem.message);
    const window = createWindow(url, plan, true);
    const { webContents } = window;
    let crashing: Promise<unknown> | null = null;
    window.on('closed', () => onFailure({ kind: 'closed', cause: 'The window was closed' }));
    webContents.on('unresponsive', () => onFailure({ kind: 'page-hung', cause: 'The page is unresponsive' }));
    webContents.on('render-process-gone', (_event, { reason }) => {
      if (!crashing) onFailure({ kind: 'page-ended', cause: `The page ended (${reason})` });
    });
    // After a page has died, Chromium does not give the next the keyboard.
    webContents.on('did-finish-load', () => webContents.focus());
    load(window, url);
    return {
      blank(hung) {
        // A dead page leaves the window's own black.
        if (!hung || webContents.isCrashed()) return;
        crashing = new Promise((resolve) => webContents.once('render-process-gone', resolve));
        webContents.forcefullyCrashRenderer();
      },
      async load() {
        await crashing;
        crashing = null;
        // Not from within the event that told of the crash.
        setImmediate(() => load(window, url));
      },
      close: async () => void (window.isDestroyed() || window.destroy()),
    };
  };
}
