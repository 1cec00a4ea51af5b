/** These types are how the rest of the page watches and influences the player. */
import type { KeyCommand } from '../keymap.ts';
import type { Session } from '../protocol/session.ts';
import type { FrameState, LoadedShow } from '../scene/frame-state.ts';
import type { TimelineCommand } from '../timeline/commands.ts';
import type { Effect, Outcome, TimelineState } from '../timeline/state.ts';
import type { Step } from '../timeline/steps/when.ts';
import type { RenderOptionCommand } from './render-option-commands.ts';

/** The commands that the player does not handle itself, and passes to the page. */
export type PageCommand = Exclude<KeyCommand, TimelineCommand | RenderOptionCommand>;

/** A position is a loaded show together with its timeline's state. */
export interface Position {
  readonly loadedShow: LoadedShow;
  readonly state: TimelineState;
}

/** Lets a kiosk change or refuse the player's moves, to skip a step that crashes or to bring in an update. */
export interface MoveFilter {
  /** Returns what should happen in place of `outcome`, or null if nothing should. */
  filter(loadedShow: LoadedShow, outcome: Outcome): Outcome | null;
  mayLoadAhead(step: Step): boolean;
}

/** A part of the page passes one of these to `Player.listen`, with the callbacks that it needs. */
export interface PlayerListener {
  /** A new show, or a new version of this one, has arrived. If this returns a promise, the show waits for it. */
  opening?(session: Session): unknown;
  /** The render loop has run for a frame, so the scene objects are now in that frame's places. */
  frameDrawn?(frameState: FrameState): void;
  /**
   * An effect is due, and its step is showing. Listeners carry out those that need the host: running commands, opening
   * other shows and sending input to devices.
   */
  effect?(effect: Effect): void;
  /** The timeline's state has changed. Its step may still have to load. */
  wanted?(position: Position): void;
  /** This follows `shown`, once the position's first frame has been drawn. */
  stepDrawn?(position: Position): void;
  /** The position on the screen has changed. It may be the same step with a new timeline state. */
  shown?(position: Position): void;
  /** Reports how much of the wanted step has loaded, from 0 to 1, or null when the wait is over. */
  loading?(share: number | null): void;
  /** The page must run this command. The player has already checked that whoever asked for it may do so. */
  command?(command: PageCommand): void;
}
