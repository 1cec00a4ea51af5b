import type { ShowFlags } from '../show/settings/settings.ts';
import type { WindowPlacement } from '../windows/screens.ts';

export const FROM_DESKTOP_FLAG = '--from-desktop';

/** What the command line asks the player to play, and how. */
export interface PlayRequest {
  /** This is the show's path or address. Without it, the player opens the start screen. */
  readonly location?: string;
  readonly flags: ShowFlags;
  readonly placement: WindowPlacement;
  readonly watch: boolean;
  /** The player was started by a double click, so it plays in a window, and nobody sees what it prints. */
  readonly fromDesktop?: boolean;
}

/** Plays in either shell, and resolves with the exit status. */
export type Play = (request: PlayRequest) => Promise<number>;
