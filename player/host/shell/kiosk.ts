import { ProblemError } from '../../../schema/diagnostics/diagnostic.ts';
import { startKiosk } from '../interactive/kiosk/kiosk.ts';
import type { ShowFlags } from '../show/settings/settings.ts';
import { hasDisplay } from '../windows/app-window.ts';
import { findBrowser } from '../windows/find-browser.ts';
import type { Placement } from '../windows/screens.ts';
import { browserWindows } from './browser/kiosk-window.ts';
import { openSideWindows } from './browser/side-window.ts';

/** Plays until the chord or a signal. What waiting cannot mend, it rejects with at once. */
export async function playKiosk(location: string, flags: ShowFlags, placement: Placement): Promise<void> {
  findBrowser();
  if (!hasDisplay(process.env)) {
    throw new ProblemError('no-display', 'A kiosk needs a display', 'Start it in a desktop session, or set DISPLAY.');
  }
  let onLeave = (): void => {};
  const left = new Promise<void>((resolve) => {
    onLeave = resolve;
  });
  for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP']) process.once(signal, onLeave);
  const kiosk = await startKiosk(location, {
    flags,
    onLeave,
    windows: (url, log) => browserWindows(url, placement, log),
  });
  console.log(`Ctrl+Alt+Shift+Q ends the kiosk. Its log is ${kiosk.logFile}`);
  const closeSideWindows = openSideWindows(kiosk.host.url, flags.displays);
  await left;
  await closeSideWindows();
  await kiosk.close();
}
