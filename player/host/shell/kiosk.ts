import { startKiosk } from '../interactive/kiosk/kiosk.ts';
import type { ShowFlags } from '../show/settings/settings.ts';
import type { WindowPlacement } from '../windows/screens.ts';
import type { Shell } from './shell.ts';
import { SideWindows } from './side-windows.ts';

/**
 * Plays unattended until Ctrl+Alt+Shift+Q is pressed or the system asks the player to quit. Rejects at once if there is
 * a problem that retrying cannot solve, such as a missing browser or an unreadable show.
 */
export async function playKiosk(
  shell: Shell,
  location: string,
  flags: ShowFlags,
  placement: WindowPlacement,
): Promise<void> {
  const windows = await shell.prepareKiosk(placement);
  let onLeave = (): void => {};
  const left = new Promise<void>((resolve) => {
    onLeave = resolve;
  });
  const kiosk = await startKiosk(location, { flags, playerCommand: shell.playerCommand, onLeave, windows });
  shell.onKioskStarted?.(kiosk.logFile);
  const sideWindows = new SideWindows(shell);
  sideWindows.open(kiosk.host.url, flags.displays);
  await Promise.race([left, shell.quitRequested]);
  await sideWindows.close();
  await kiosk.close();
}
