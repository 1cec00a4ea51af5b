import type { OpenKioskWindow } from '../player/host/interactive/kiosk/kiosk-window.ts';
import type { WindowPlacement } from '../player/host/windows/screens.ts';
import { planWindow } from '../player/host/windows/window-state.ts';
import { createWindow, load, screens } from './window.ts';

/** Returns the function with which a kiosk's supervisor opens an Electron window. */
export function kioskWindows(url: string, placement: WindowPlacement, log: (text: string) => void): OpenKioskWindow {
  return (onFailure) => {
    const plan = planWindow(placement, null, screens());
    if (plan.problem) log(plan.problem.message);
    const window = createWindow(url, plan, 'kiosk');
    const { webContents } = window;
    let crashing: Promise<unknown> | null = null;
    window.on('closed', () => onFailure({ kind: 'closed', cause: 'The window was closed' }));
    webContents.on('unresponsive', () => onFailure({ kind: 'page-hung', cause: 'The page is unresponsive' }));
    webContents.on('render-process-gone', (_event, { reason }) => {
      if (!crashing) onFailure({ kind: 'page-ended', cause: `The page ended (${reason})` });
    });
    // After a crash, Chromium does not give the next page the keyboard focus.
    webContents.on('did-finish-load', () => webContents.focus());
    load(window, url);
    return {
      blank(hung) {
        // A page that has ended needs no blanking, because the window's own background is black.
        if (!hung || webContents.isCrashed()) return;
        crashing = new Promise((resolve) => webContents.once('render-process-gone', resolve));
        webContents.forcefullyCrashRenderer();
      },
      async load() {
        await crashing;
        crashing = null;
        // The page must not be loaded from within the event that reported the crash.
        setImmediate(() => load(window, url));
      },
      close: async () => void (window.isDestroyed() || window.destroy()),
    };
  };
}
