import { type Problem, ProblemError } from '../../../schema/diagnostic.ts';
import { findBrowser } from '../browser/find.ts';
import type { Placement } from '../browser/placement.ts';
import { AppWindow, hasDisplay } from '../browser/window.ts';
import { Host } from '../host.ts';
import { printProblem } from '../messages.ts';
import type { ShowFlags } from '../settings.ts';

const NO_DISPLAY: Problem = {
  code: 'no-display',
  severity: 'note',
  message: 'There is no display to open a window on',
  advice: '',
};

/** Plays until Escape, a signal or the window's end, and gives the exit status. */
export async function play(location: string, flags: ShowFlags, placement: Placement): Promise<number> {
  let finish: (status: number) => void = () => {};
  const finished = new Promise<number>((resolve) => {
    finish = resolve;
  });
  for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP']) process.once(signal, () => finish(0));

  let opening: AppWindow | Problem = NO_DISPLAY;
  const host = await Host.start({
    flags,
    onQuit: () => finish(0),
    onToggleFullScreen: () => opening instanceof AppWindow && opening.toggleFullScreen().then(() => true),
  });

  function offerAddress(reason: Problem): void {
    opening = reason;
    printProblem({ ...reason, severity: 'note' });
    console.log(`Open this address in a browser on this machine (Ctrl+C stops the player):\n${host.url}`);
  }

  try {
    // The browser takes longest, so it starts before the show is read.
    opening = openWindow(host.url, placement);
    const stopped = await Promise.race([host.open(location).then(() => null), finished]);
    if (stopped !== null) return stopped;
    if (opening instanceof AppWindow) {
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
    if (opening instanceof AppWindow) await opening.close();
    await host.close();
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
