import type { ShowFlags } from '../show/settings/settings.ts';
import type { WindowPlacement } from '../windows/screens.ts';

/** What the command line asks the player to play, and how. */
export interface PlayRequest {
  /** This is the show's path or address. Without it, the player opens the start screen. */
  readonly location?: string;
  readonly flags: ShowFlags;
  readonly placement: WindowPlacement;
  readonly watch: boolean;
}

/** Plays in either shell, and resolves with the exit status. */
export type Play = (request: PlayRequest) => Promise<number>;
