import type { Displays } from '../../protocol/displays.ts';
import { sideWindowsOf } from '../windows/display-windows.ts';
import type { Shell, SideWindow } from './shell.ts';

const RESTART_SECONDS = 2;

/** Keeps the windows of `--displays` after the first one open, and restarts any that crashes. */
export class SideWindows {
  readonly #shell: Shell;
  readonly #windows: SideWindow[] = [];
  #closed = false;

  constructor(shell: Shell) {
    this.#shell = shell;
  }

  open(hostUrl: string, displays: Displays | undefined): void {
    for (const page of sideWindowsOf(hostUrl, displays)) {
      const window = this.#shell.openSideWindow(page, () => {
        setTimeout(() => this.#closed || window.restart(), RESTART_SECONDS * 1000).unref();
      });
      this.#windows.push(window);
    }
  }

  async close(): Promise<void> {
    this.#closed = true;
    await Promise.all(this.#windows.map((window) => window.close?.()));
  }
}
