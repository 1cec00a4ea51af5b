/**
 * The desktop app starts here. Nothing is awaited, because Electron is not ready until this module has been evaluated.
 */
import { app, Menu } from 'electron';
import { printFailure, runProgram } from '../player/host/cli/program.ts';
import {
  type AppProcess,
  appCommandOf,
  launchOf,
  playerCommandOf,
  requestedLocation,
} from '../player/host/shell/desktop/arguments.ts';
import { runApp } from '../player/host/shell/desktop/launch.ts';
import { OpenRequests } from '../player/host/shell/desktop/open-requests.ts';
import { play } from '../player/host/shell/play.ts';
import type { PlayRequest } from '../player/host/shell/play-request.ts';
import { onQuitSignal } from '../player/host/shell/quit-signals.ts';
import { printProblem } from '../player/host/util/problems.ts';
import { sandboxProblem } from '../player/host/windows/flags.ts';
import { softwareSwitches } from '../player/host/windows/software-rendering.ts';
import { xwaylandFlags } from '../player/host/windows/wayland.ts';
import { createElectronShell } from './electron-shell.ts';

const appProcess: AppProcess = {
  argv: process.argv,
  execPath: process.execPath,
  env: process.env,
  script: process.defaultApp ? import.meta.filename : null,
  hasTerminal: process.stdout.isTTY === true,
};
const launch = launchOf(appProcess);
// A show's commands inherit the environment, and may start this app again.
delete process.env.P3D_ARGUMENTS;

const openRequests = new OpenRequests();
let isPlaying = false;

app.disableDomainBlockingFor3DAPIs();
app.commandLine.appendSwitch('enable-unsafe-swiftshader');
app.commandLine.appendSwitch('force-color-profile', 'srgb');
app.commandLine.appendSwitch('no-proxy-server');
app.commandLine.appendSwitch('disable-gpu-process-crash-limit');
for (const parts of softwareSwitches()) app.commandLine.appendSwitch(...parts);
// Electron sets a menu with Quit just before it is ready, and on macOS a menu cannot be removed again.
Menu.setApplicationMenu(null);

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
    // Electron turns Ctrl+C into this event, and no command but playing waits for it.
    if (isPlaying) resolve();
    else app.exit(1);
  });
});

async function playInApp(request: PlayRequest): Promise<number> {
  isPlaying = true;
  await app.whenReady();
  const { words, switches, fromDesktop } = launch;
  const choseItsPlatform = switches.some((each) => each.startsWith('--ozone-platform'));
  const flags = choseItsPlatform ? [] : xwaylandFlags(request.placement, process.env);
  if (flags.length > 0) {
    const { execPath, script } = appProcess;
    return (await runApp([execPath, ...switches, ...flags, ...(script ? [script] : [])], words)) ?? 1;
  }
  // By now Electron has installed its own handlers, with which a second signal would kill the app. This replaces them.
  onQuitSignal(() => app.quit());
  const unsandboxed = sandboxProblem(switches);
  if (unsandboxed) printProblem(unsandboxed);
  const shell = createElectronShell({ openRequests, quitRequested }, playerCommandOf(appProcess));
  return play(shell, { ...request, fromDesktop: fromDesktop || request.fromDesktop });
}

if (launch.prefersRunningApp && !app.requestSingleInstanceLock({ words: launch.words })) app.exit(0);
else void runProgram(launch.words, playInApp, appCommandOf(appProcess)).then((status) => app.exit(status));
