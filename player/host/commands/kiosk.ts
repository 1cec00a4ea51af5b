import { ProblemError } from '../../../schema/diagnostics/diagnostic.ts';
import { findBrowser } from '../browser/find.ts';
import type { Placement } from '../browser/screens.ts';
import { openSideWindows } from '../browser/side-windows.ts';
import { hasDisplay } from '../browser/window.ts';
import { browserWindows } from '../kiosk/browser-window.ts';
import { startKiosk } from '../kiosk/kiosk.ts';
import type { ShowFlags } from '../settings.ts';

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
