import { printProblem } from '../../util/problems.ts';
import { AppWindow } from '../../windows/app-window.ts';
import type { SideWindowPage } from '../../windows/display-windows.ts';
import type { SideWindow } from '../shell.ts';

/** Each side window is a browser of its own. A browser that does not start at all is reported, and not tried again. */
export function openSideWindow({ url, placement }: SideWindowPage, onLost: () => void): SideWindow {
  function open(): AppWindow {
    const window = new AppWindow(url, placement);
    window.onPageEnd(() => void window.close());
    void window.placed.then((problem) => problem && printProblem(problem));
    void window.ended.then((end) => (end.how === 'failed' ? printProblem(end.problem) : onLost()));
    return window;
  }
  let current = open();
  return {
    restart() {
      current = open();
    },
    close: () => current.close(),
  };
}
