import { printProblem } from '../player/host/util/problems.ts';
import { sideWindowsOf } from '../player/host/windows/display-windows.ts';
import { planWindow } from '../player/host/windows/window-memory.ts';
import type { Displays } from '../player/protocol/displays.ts';
import { createWindow, load, screens } from './window.ts';

const RELOAD_SECONDS = 2;

/** A description's other windows, without frames. They end with the app. */
export function openSideWindows(hostUrl: string, displays: Displays | undefined): void {
  for (const { url, placement } of sideWindowsOf(hostUrl, displays)) {
    const plan = planWindow(placement, null, screens());
    if (plan.problem) printProblem(plan.problem);
    const window = createWindow(hostUrl, plan, true);
    window.webContents.on('render-process-gone', () => setTimeout(() => load(window, url), RELOAD_SECONDS * 1000));
    load(window, url);
  }
}
