import { setFlagsFromString } from 'node:v8';
import { type Problem, ProblemError } from '../../../../schema/diagnostics/diagnostic.ts';
import { InteractiveHost } from '../../interactive/interactive-host.ts';
import { printProblem } from '../../util/problems.ts';
import { AppWindow, hasDisplay } from '../../windows/app-window.ts';
import { findBrowser } from '../../windows/find-browser.ts';
import type { Placement } from '../../windows/screens.ts';
import type { PlayRequest } from '../play-request.ts';
import { openSideWindows } from './side-window.ts';

const NO_DISPLAY: Problem = {
  code: 'no-display',
  severity: 'note',
  message: 'There is no display to open a window on',
  advice: '',
};

/** Plays in the browser's window until Escape, a signal or the window's end, and gives the exit status. */
export async function play({ location, flags, placement, watch }: PlayRequest): Promise<number> {
  // Else Node wakes some seconds after each step, to collect a heap of a few megabytes three times over.
  setFlagsFromString('--no-memory-reducer-for-small-heaps');
  let finish: (status: number) => void = () => {};
  const finished = new Promise<number>((resolve) => {
    finish = resolve;
  });
  for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP']) process.once(signal, () => finish(0));

  let opening: AppWindow | Problem = NO_DISPLAY;
  const interactive = await InteractiveHost.start({
    flags,
    watch,
    hasStartScreen: location === undefined,
    onPresenter: () => opening instanceof AppWindow && opening.placePresenter().catch(() => {}),
    onQuit: () => finish(0),
    onToggleFullScreen: () => opening instanceof AppWindow && opening.toggleFullScreen().then(() => true),
  });

  function offerAddress(reason: Problem): void {
    opening = reason;
    printProblem({ ...reason, severity: 'note' });
    console.log(`Open this address in a browser on this machine (Ctrl+C stops the player):\n${interactive.url}`);
  }

  let closeSideWindows: (() => Promise<unknown>) | undefined;
  try {
    // The browser takes longest, so it starts before the show is read.
    opening = openWindow(interactive.url, { ...placement, windowed: location === undefined });
    const stopped = await Promise.race([
      location === undefined ? null : interactive.open(location).then(() => null),
      finished,
    ]);
    if (stopped !== null) return stopped;
    if (opening instanceof AppWindow) {
      closeSideWindows = openSideWindows(interactive.host.url, flags.displays);
      void opening.placed.then((problem) => problem && printProblem(problem));
      void opening.ended.then((end) => {
        if (end.how === 'failed') return offerAddress(end.problem);
        if (end.how === 'crashed') printProblem(end.problem);
        finish(end.how === 'crashed' ? 1 : 0);
      });
    } else {
      offerAddress(opening);
    }
    return await finished;
  } finally {
    await closeSideWindows?.();
    if (opening instanceof AppWindow) await opening.close();
    await interactive.close();
  }
}

function openWindow(url: string, placement: Placement): AppWindow | Problem {
  try {
    // A missing browser comes first, as `render` needs one even without a display.
    findBrowser();
    return hasDisplay(process.env) ? new AppWindow(url, placement) : NO_DISPLAY;
  } catch (error) {
    if (error instanceof ProblemError) return error.problem;
    throw error;
  }
}
