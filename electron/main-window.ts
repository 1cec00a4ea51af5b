/** The desktop app's main window, with its menu, its dialogs and its remembered position. */
import { app, type BrowserWindow, powerSaveBlocker } from 'electron';
import type { InteractiveHost, InteractiveOptions } from '../player/host/interactive/interactive-host.ts';
import type { OpenRequests } from '../player/host/shell/desktop/open-requests.ts';
import { isOwnPage } from '../player/host/shell/desktop/page-policy.ts';
import type { PlayRequest } from '../player/host/shell/play-request.ts';
import type { MainWindow } from '../player/host/shell/shell.ts';
import { isAddress } from '../player/host/util/location.ts';
import { printProblem } from '../player/host/util/problems.ts';
import { BackOff } from '../player/host/util/time/back-off.ts';
import { SYSTEM_CLOCK } from '../player/host/util/time/clock.ts';
import { userFolders } from '../player/host/util/user-folders.ts';
import { isPlaced, type WindowPlacement } from '../player/host/windows/screens.ts';
import { planWindow, windowStateFile } from '../player/host/windows/window-state.ts';
import { askTrust, chooseFile, chooseFolder } from './dialogs.ts';
import { setMenu } from './menu.ts';
import { createWindow, load, rectangleOf, screens } from './window.ts';

/** What the system has asked of the app since it was started. */
export interface AppContext {
  readonly openRequests: OpenRequests;
  readonly quitRequested: Promise<void>;
}

export async function prepareMainWindow(
  request: PlayRequest,
  { openRequests, quitRequested }: AppContext,
): Promise<MainWindow> {
  const { fromDesktop } = request;
  const stateFile = windowStateFile(userFolders().state);
  const backOff = new BackOff(SYSTEM_CLOCK);
  let lastState = await stateFile.read();
  let interactive: InteractiveHost;
  let window: BrowserWindow;
  let spans = false;
  let blocker: number | null = null;

  const actions = {
    toggleFullScreen: (): void => (spans ? actions.toggleSpan() : window.setFullScreen(!window.isFullScreen())),
    toggleSpan(): void {
      // A window's frame cannot be removed, so a new window replaces it. Its page resumes the show at the same step.
      const old = window;
      remember();
      window = open(spans ? { windowed: true } : { span: true });
      old.destroy();
    },
  };
  const hostOptions: InteractiveOptions = {
    ...(fromDesktop && { screenshotFolder: app.getPath('pictures') }),
    chooseFile: (kind) => (kind === 'folder' ? chooseFolder : chooseFile)(window),
    askTrust: (question) => askTrust(window, question),
    onQuit: () => app.quit(),
    onToggleFullScreen() {
      actions.toggleFullScreen();
      return true;
    },
    onOpened(location) {
      if (!isAddress(location)) app.addRecentDocument(location);
      void setMenu(interactive, actions);
    },
  };

  function remember(): void {
    if (spans || window.isDestroyed()) return;
    const bounds = rectangleOf(window.getNormalBounds());
    lastState = { bounds, fullScreen: window.isFullScreen(), maximized: window.isMaximized() };
  }

  function open(placement: WindowPlacement): BrowserWindow {
    const plan = planWindow(placement, lastState, screens());
    if (plan.problem) printProblem(plan.problem);
    spans = plan.spans;
    const created = createWindow(interactive.host.url, plan, request.flags.displays ? 'wall' : 'main', placement);
    created.on('close', () => {
      remember();
      app.quit();
    });
    created.webContents.on('did-navigate', (_event, url) => {
      if (blocker !== null) powerSaveBlocker.stop(blocker);
      blocker = url === interactive.host.url ? powerSaveBlocker.start('prevent-display-sleep') : null;
    });
    created.webContents.on('render-process-gone', () =>
      SYSTEM_CLOCK.after(backOff.fail(), () => load(created, interactive.url)),
    );
    created.webContents.ipc.on('dropped', ({ senderFrame }, path: unknown) => {
      if (typeof path === 'string' && senderFrame && isOwnPage(senderFrame.url, interactive.host.url))
        void interactive.openOrReport(path);
    });
    load(created, interactive.url);
    return created;
  }

  async function run(host: InteractiveHost, openSideWindows: () => void): Promise<number> {
    interactive = host;
    await setMenu(interactive, actions);
    // The window may have to show why the show did not open, so it is created afterwards.
    const first = request.location ?? openRequests.take();
    if (fromDesktop && first) await interactive.openOrReport(first);
    // A show that is started by a command fills the screen, as in Present3D.
    const windowed = fromDesktop || request.location === undefined;
    window = open({ ...request.placement, windowed });
    openSideWindows();
    if (!fromDesktop && first) await interactive.open(first);
    openRequests.listen((location) => {
      if (window.isMinimized()) window.restore();
      window.focus();
      if (location) void interactive.openOrReport(location);
    });
    await quitRequested;
    remember();
    // The position is stored only if the user chose it by hand, not with a flag.
    if (lastState && windowed && !isPlaced(request.placement)) await stateFile.write(lastState);
    return 0;
  }

  return { hostOptions, run };
}
