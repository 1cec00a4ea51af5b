/** The desktop app's main window, with its menu, its dialogs and its remembered position. */
import { app, type BrowserWindow, powerSaveBlocker } from 'electron';
import type { InteractiveHost, InteractiveOptions } from '../player/host/interactive/interactive-host.ts';
import type { Inbox } from '../player/host/shell/desktop/inbox.ts';
import { isOwnPage } from '../player/host/shell/desktop/policy.ts';
import type { PlayRequest } from '../player/host/shell/play-request.ts';
import type { MainWindow } from '../player/host/shell/shell.ts';
import { isAddress } from '../player/host/show/files/location.ts';
import { BackOff } from '../player/host/util/back-off.ts';
import { SYSTEM_CLOCK } from '../player/host/util/clock.ts';
import { printProblem } from '../player/host/util/problems.ts';
import { userFolders } from '../player/host/util/user-folders.ts';
import type { Placement } from '../player/host/windows/screens.ts';
import { planWindow, windowMemory } from '../player/host/windows/window-memory.ts';
import { askTrust, chooseFile } from './dialogs.ts';
import { setMenu } from './menu.ts';
import { createWindow, load, rectangleOf, screens } from './window.ts';

/** What the app knows of how it was started, and what the system has asked of it since. */
export interface AppContext {
  readonly inbox: Inbox;
  readonly quitRequested: Promise<void>;
  readonly fromTerminal: boolean;
}

export async function prepareMainWindow(
  request: PlayRequest,
  { inbox, quitRequested, fromTerminal }: AppContext,
): Promise<MainWindow> {
  const memory = windowMemory(userFolders().state);
  const backOff = new BackOff(SYSTEM_CLOCK);
  let remembered = await memory.read();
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
    ...(!fromTerminal && { screenshotFolder: app.getPath('pictures') }),
    chooseFile: () => chooseFile(window),
    askTrust: (question) => askTrust(window, question),
    onQuit: () => app.quit(),
    onToggleFullScreen() {
      actions.toggleFullScreen();
      return true;
    },
    onOpened(place) {
      if (!isAddress(place)) app.addRecentDocument(place);
      void setMenu(interactive, actions);
    },
  };

  function remember(): void {
    if (spans || window.isDestroyed()) return;
    const bounds = rectangleOf(window.getNormalBounds());
    remembered = { bounds, fullScreen: window.isFullScreen(), maximized: window.isMaximized() };
  }

  function open(placement: Placement): BrowserWindow {
    const plan = planWindow(placement, remembered, screens());
    if (plan.problem) printProblem(plan.problem);
    spans = plan.spans;
    const made = createWindow(interactive.host.url, plan);
    made.on('close', () => {
      remember();
      app.quit();
    });
    made.webContents.on('did-navigate', (_event, url) => {
      if (blocker !== null) powerSaveBlocker.stop(blocker);
      blocker = url === interactive.host.url ? powerSaveBlocker.start('prevent-display-sleep') : null;
    });
    made.webContents.on('render-process-gone', () =>
      SYSTEM_CLOCK.after(backOff.fail(), () => load(made, interactive.url)),
    );
    made.webContents.ipc.on('dropped', ({ senderFrame }, path: unknown) => {
      if (typeof path === 'string' && senderFrame && isOwnPage(senderFrame.url, interactive.host.url))
        void interactive.offer(path);
    });
    load(made, interactive.url);
    return made;
  }

  async function run(host: InteractiveHost, openSideWindows: () => void): Promise<number> {
    interactive = host;
    await setMenu(interactive, actions);
    const early = inbox.open((location) => {
      if (window.isMinimized()) window.restore();
      window.focus();
      if (location) void interactive.offer(location);
    });
    // A show that is started from a terminal fills the screen, as in Present3D.
    const windowed = !fromTerminal || request.location === undefined;
    const { rectangle, screen, span } = request.placement;
    window = open({ ...request.placement, windowed });
    openSideWindows();
    const location = request.location ?? early;
    if (location) await (fromTerminal ? interactive.open(location) : interactive.offer(location));
    await quitRequested;
    remember();
    // The position is stored only if the user chose it by hand, not with a flag.
    if (remembered && windowed && !rectangle && screen === undefined && !span) await memory.write(remembered);
    return 0;
  }

  return { hostOptions, run };
}
