import { setFlagsFromString } from 'node:v8';
import { type Problem, ProblemError } from '../../../../schema/diagnostics/diagnostic.ts';
import type { InteractiveHost } from '../../interactive/interactive-host.ts';
import { printProblem } from '../../util/problems.ts';
import { AppWindow, hasDisplay } from '../../windows/app-window.ts';
import { findBrowser } from '../../windows/find-browser.ts';
import type { WindowPlacement } from '../../windows/screens.ts';
import type { PlayRequest } from '../play-request.ts';
import type { MainWindow } from '../shell.ts';

const NO_DISPLAY: Problem = {
  code: 'no-display',
  severity: 'note',
  message: 'There is no display to open a window on',
  advice: '',
};

/** If no window can be opened, the player prints its address, so that the user can open it in any browser. */
export function prepareMainWindow(
  { location, placement, fromDesktop }: PlayRequest,
  quitRequested: Promise<void>,
): MainWindow {
  // Without this, Node wakes some seconds after each step, to collect a heap of a few megabytes three times over.
  setFlagsFromString('--no-memory-reducer-for-small-heaps');
  let finish: (status: number) => void = () => {};
  const finished = new Promise<number>((resolve) => {
    finish = resolve;
  });
  void quitRequested.then(() => finish(0));
  let window: AppWindow | null = null;

  async function run(interactive: InteractiveHost, openSideWindows: () => void): Promise<number> {
    function printAddress(reason: Problem): void {
      window = null;
      printProblem({ ...reason, severity: 'note' });
      console.log(`Open this address in a browser on this machine (Ctrl+C stops the player):\n${interactive.url}`);
    }

    // The browser takes longest, so it starts before the show is read, unless its page may have to show a failure.
    if (fromDesktop && location !== undefined) await interactive.openOrReport(location);
    const opened = openWindow(interactive.url, { ...placement, windowed: fromDesktop || location === undefined });
    if (opened instanceof AppWindow) window = opened;
    const earlyStatus = await Promise.race([
      fromDesktop || location === undefined ? null : interactive.open(location).then(() => null),
      finished,
    ]);
    if (earlyStatus !== null) return earlyStatus;
    if (opened instanceof AppWindow) {
      openSideWindows();
      void opened.placed.then((problem) => problem && printProblem(problem));
      void opened.ended.then((end) => {
        if (end.how === 'failed') return printAddress(end.problem);
        if (end.how === 'crashed') printProblem(end.problem);
        finish(end.how === 'crashed' ? 1 : 0);
      });
    } else {
      printAddress(opened);
    }
    return finished;
  }

  return {
    hostOptions: {
      onPresenter: () => window?.placePresenter().catch(() => {}),
      onQuit: () => finish(0),
      onToggleFullScreen: () => window?.toggleFullScreen().then(() => true) ?? false,
    },
    run,
    close: async () => window?.close(),
  };
}

function openWindow(url: string, placement: WindowPlacement): AppWindow | Problem {
  try {
    // A missing browser is reported before a missing display, because `render` needs a browser even without one.
    findBrowser();
    return hasDisplay(process.env) ? new AppWindow(url, placement) : NO_DISPLAY;
  } catch (error) {
    if (error instanceof ProblemError) return error.problem;
    throw error;
  }
}
