/** What the other parts of the page see of the player. */
import type { KeyCommand } from '../keymap.ts';
import type { Session } from '../protocol/session.ts';
import type { FrameState, LoadedShow } from '../scene/frame-state.ts';
import type { TimelineCommand } from '../timeline/commands.ts';
import type { Effect, Outcome, TimelineState } from '../timeline/state.ts';
import type { Step } from '../timeline/steps/when.ts';
import type { RenderOptionCommand } from './render-option-commands.ts';

/** The commands that the player does not handle itself, and passes to the page. */
export type PageCommand = Exclude<KeyCommand, TimelineCommand | RenderOptionCommand>;

/** A show, and where it stands. */
export interface Position {
  readonly loadedShow: LoadedShow;
  readonly state: TimelineState;
}

/** A say in where the show goes. */
export interface MoveFilter {
  /** What is to happen instead of `outcome`; null for nothing. */
  filter(loadedShow: LoadedShow, outcome: Outcome): Outcome | null;
  mayLoadAhead(step: Step): boolean;
}

export interface PlayerListener {
  /** A reading of a show has come. It opens once what this gives has settled. */
  opening?(session: Session): unknown;
  /** Each frame, with its objects in their places. */
  frameDrawn?(frameState: FrameState): void;
  /** Each effect, once its step shows: commands, other shows and events for other machines are a listener's to take. */
  effect?(effect: Effect): void;
  /** The timeline's state has changed. Its step may have yet to load. */
  wanted?(position: Position): void;
  /** After `shown`, once the frame has been drawn. */
  stepDrawn?(position: Position): void;
  /** What is on the screen, or its timeline's state, has changed. */
  shown?(position: Position): void;
  /** The share of the awaited step that has loaded; null when nothing is awaited. */
  loading?(share: number | null): void;
  /** The page must run this command. The player has already checked that whoever asked for it may do so. */
  command?(command: PageCommand): void;
}
