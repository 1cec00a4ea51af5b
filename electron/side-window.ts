import type { SideWindow } from '../player/host/shell/shell.ts';
import { printProblem } from '../player/host/util/problems.ts';
import type { SideWindowPage } from '../player/host/windows/display-windows.ts';
import { planWindow } from '../player/host/windows/window-state.ts';
import { createWindow, load, screens } from './window.ts';

/** A side window has no frame, like a kiosk's. It outlives a crash of its page, so a restart only loads the page. */
export function openSideWindow({ hostUrl, url, placement }: SideWindowPage, onLost: () => void): SideWindow {
  const plan = planWindow(placement, null, screens());
  if (plan.problem) printProblem(plan.problem);
  const window = createWindow(hostUrl, plan, 'side');
  window.webContents.on('render-process-gone', onLost);
  load(window, url);
  return { restart: () => load(window, url) };
}
