import type { Displays } from '../../../protocol/displays.ts';
import { printProblem } from '../../util/problems.ts';
import { AppWindow } from '../../windows/app-window.ts';
import { sideWindowsOf } from '../../windows/display-windows.ts';

const REOPEN_SECONDS = 2;

/** Keeps a description's other windows open, even if one crashes. Gives the function that closes them. */
export function openSideWindows(hostUrl: string, displays: Displays | undefined): () => Promise<unknown> {
  const closers = sideWindowsOf(hostUrl, displays).map(({ url, placement }) => {
    let window: AppWindow;
    let closed = false;
    function open(): void {
      if (closed) return;
      const own = new AppWindow(url, placement);
      window = own;
      own.onPageEnd(() => void own.close());
      void own.placed.then((problem) => problem && printProblem(problem));
      void own.ended.then((end) =>
        end.how === 'failed' ? printProblem(end.problem) : setTimeout(open, REOPEN_SECONDS * 1000).unref(),
      );
    }
    open();
    return (): Promise<void> => {
      closed = true;
      return window.close();
    };
  });
  return () => Promise.all(closers.map((close) => close()));
}
