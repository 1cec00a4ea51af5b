import { powerSaveBlocker } from 'electron';
import type { Shell } from '../player/host/shell/shell.ts';
import { kioskWindows } from './kiosk-window.ts';
import { type AppContext, prepareMainWindow } from './main-window.ts';
import { openSideWindow } from './side-window.ts';

/** Returns the shell of the desktop app. It can be used only once Electron is ready. */
export function createElectronShell(context: AppContext, playerCommand: readonly string[]): Shell {
  return {
    playerCommand,
    quitRequested: context.quitRequested,
    prepareMainWindow: (request) => prepareMainWindow(request, context),
    async prepareKiosk(placement) {
      powerSaveBlocker.start('prevent-display-sleep');
      return (url, log) => kioskWindows(url, placement, log);
    },
    openSideWindow,
  };
}
