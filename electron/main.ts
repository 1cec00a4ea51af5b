/**
 * The desktop app starts here. Nothing is awaited, because Electron is not ready until this module has been evaluated.
 */
import { app } from 'electron';
import { printFailure, runProgram } from '../player/host/cli/program.ts';
import { launchOf, NEW_WINDOW_FLAG, requestedLocation } from '../player/host/shell/desktop/arguments.ts';
import { OpenRequests } from '../player/host/shell/desktop/open-requests.ts';
import { play } from '../player/host/shell/play.ts';
import { softwareSwitches } from '../player/host/windows/software-rendering.ts';
import { createElectronShell } from './electron-shell.ts';

const launch = launchOf(process.argv, process.defaultApp === true, process.env.P3D_ARGUMENTS);
// A show's commands inherit the environment, and may start this app again.
delete process.env.P3D_ARGUMENTS;

const openRequests = new OpenRequests();
const playerCommand = [process.execPath, ...(process.defaultApp ? [import.meta.filename] : []), NEW_WINDOW_FLAG];

app.disableDomainBlockingFor3DAPIs();
app.commandLine.appendSwitch('enable-unsafe-swiftshader');
app.commandLine.appendSwitch('force-color-profile', 'srgb');
app.commandLine.appendSwitch('no-proxy-server');
app.commandLine.appendSwitch('disable-gpu-process-crash-limit');
for (const parts of softwareSwitches()) app.commandLine.appendSwitch(...parts);

app.on('open-file', (event, path) => {
  event.preventDefault();
  openRequests.add(path);
});
app.on('second-instance', (_event, _argv, workingFolder, data) =>
  openRequests.add(requestedLocation(data, workingFolder)),
);
// The app must not quit when its last window closes, because another window may be about to replace it.
app.on('window-all-closed', () => {});

// Without this handler, Electron would show a dialog and wait.
process.on('uncaughtException', (error) => {
  printFailure(error);
  app.exit(1);
});

/** Resolves when the system or the menu asks the app to quit. The app then exits once the host has closed. */
const quitRequested = new Promise<void>((resolve) => {
  app.on('before-quit', (event) => {
    event.preventDefault();
    resolve();
  });
});

if (launch.prefersRunningApp && !app.requestSingleInstanceLock({ words: launch.words })) app.exit(0);
else {
  void runProgram(launch.words, async (request) => {
    await app.whenReady();
    const context = { openRequests, quitRequested, fromTerminal: launch.fromTerminal };
    return play(createElectronShell(context, playerCommand), request);
  }).then((status) => app.exit(status));
}
