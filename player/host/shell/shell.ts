import type { InteractiveHost, InteractiveOptions } from '../interactive/interactive-host.ts';
import type { KioskWindowFactory } from '../interactive/kiosk/kiosk-window.ts';
import type { SideWindowPage } from '../windows/display-windows.ts';
import type { WindowPlacement } from '../windows/screens.ts';
import type { PlayRequest } from './play-request.ts';

/**
 * The program that puts the player's pages in windows: an installed browser (`browser/`) or Electron (`electron/` at
 * the root). `play` drives either one through this interface.
 */
export interface Shell {
  /** The program and first arguments that start another player. The default is this `p3d`. */
  readonly playerCommand?: readonly string[];
  /** Resolves when the system asks the player to quit, for instance with a signal. */
  readonly quitRequested: Promise<void>;
  prepareMainWindow(request: PlayRequest): Promise<MainWindow>;
  /** Rejects with a `ProblemError` if no window could ever open, because a kiosk would otherwise retry for ever. */
  prepareKiosk(placement: WindowPlacement): Promise<KioskWindowFactory>;
  onKioskStarted?(logFile: string): void;
  /** `onLost` is called each time that the window needs its `restart`. */
  openSideWindow(page: SideWindowPage, onLost: () => void): SideWindow;
}

/** The window that a person plays shows in. It is prepared before the host starts, and opened by `run`. */
export interface MainWindow {
  /** The host calls these for what only a window can do, such as going full screen. */
  readonly hostOptions: InteractiveOptions;
  /** Opens the window, then the show, and resolves with the exit status when the player is to quit. */
  run(interactive: InteractiveHost, openSideWindows: () => void): Promise<number>;
  /** A shell whose windows end with its process leaves this out. */
  close?(): Promise<void>;
}

/** One of the further windows that `--displays` describes. */
export interface SideWindow {
  restart(): void;
  /** A shell whose windows end with its process leaves this out. */
  close?(): Promise<void>;
}
