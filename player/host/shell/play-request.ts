import type { ShowFlags } from '../show/settings/settings.ts';
import type { Placement } from '../windows/screens.ts';

/** What the command line asks to have played. */
export interface PlayRequest {
  /** Without one, the start screen. */
  readonly location?: string;
  readonly flags: ShowFlags;
  readonly placement: Placement;
  readonly watch: boolean;
}

/** Plays in some kind of window, and gives the exit status. */
export type Play = (request: PlayRequest) => Promise<number>;
