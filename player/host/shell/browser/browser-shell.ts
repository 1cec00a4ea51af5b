import { ProblemError } from '../../../../schema/diagnostics/diagnostic.ts';
import { hasDisplay } from '../../windows/app-window.ts';
import { findBrowser } from '../../windows/find-browser.ts';
import { onQuitSignal } from '../quit-signals.ts';
import type { Shell } from '../shell.ts';
import { prepareMainWindow } from './main-window.ts';
import { openSideWindow } from './side-window.ts';

/** Returns the shell that uses an installed Chromium, Chrome or Edge. From now on, a signal asks the player to quit. */
export function createBrowserShell(): Shell {
  const quitRequested = new Promise<void>(onQuitSignal);
  return {
    quitRequested,
    prepareMainWindow: async (request) => prepareMainWindow(request, quitRequested),
    async prepareKiosk(placement) {
      findBrowser();
      if (!hasDisplay(process.env)) {
        throw new ProblemError(
          'no-display',
          'A kiosk needs a display',
          'Start it in a desktop session, or set DISPLAY.',
        );
      }
      const { kioskWindows } = await import('./kiosk-window.ts');
      return (url, log) => kioskWindows(url, placement, log);
    },
    onKioskStarted: (logFile) => console.log(`Ctrl+Alt+Shift+Q ends the kiosk. Its log is ${logFile}`),
    openSideWindow,
  };
}
