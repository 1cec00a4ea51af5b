import type { Action, Command, FileName, ItemId, Jump, KeyName, KeyPress, Show } from '../../schema/show/show.ts';
import type { Departures } from './departures.ts';
import type { ChangeClocks } from './steps/changes.ts';
import type { Clocks } from './steps/clocks.ts';
import type { PropertyClocks } from './steps/properties.ts';
import type { TimeoutTrigger, Waits } from './steps/waits.ts';
import type { Step } from './steps/when.ts';

/** A show together with the settings that affect its timing. */
export interface TimedShow {
  readonly show: Show;
  readonly loop: boolean;
  /** The duration of a step for which the show gives none. */
  readonly stepSeconds: number;
}

/**
 * The current position in a show, as plain data that changes only on an event.
 *
 * The timeline uses two kinds of time, both in seconds. `now` is read from any monotonic clock. Show time is `now`
 * minus the time spent paused.
 */
export interface TimelineState {
  readonly step: Step;
  /** The show time at which the step was entered. */
  readonly enteredAt: number;
  readonly clocks: Clocks;
  /** A show without a `<change>` lacks this. */
  readonly changes?: ChangeClocks;
  /** A show without properties lacks this. */
  readonly properties?: PropertyClocks;
  /** The idle timer of each of the step's timeouts. */
  readonly waits: Waits;
  readonly departures: Departures;
  /** The show time from which auto-run counts this step's duration, or null while auto-run is off. */
  readonly autoRunFrom: number | null;
  /** The `now` at which the show was paused, or null while it plays. */
  readonly pausedAt: number | null;
  readonly pausedSeconds: number;
}

export type Move = 'next' | 'previous' | 'next-layer' | 'previous-layer' | 'next-slide' | 'previous-slide';

export type TimelineEvent =
  | { readonly type: Move | 'first' | 'last' }
  | { readonly type: 'go'; readonly step: Step }
  | { readonly type: 'jump'; readonly jump: Jump }
  | { readonly type: 'auto-run' | 'pause'; readonly on: boolean }
  | { readonly type: 'restart' }
  /** Pauses the show at `seconds` after the step was entered. */
  | { readonly type: 'scrub'; readonly seconds: number }
  /** A button was clicked, or a bound key was pressed. */
  | { readonly type: 'act'; readonly actions: readonly Action[] }
  /**
   * A user did something, which dismisses the timeouts. If they may be `reaching` for a button, a timeout that has
   * buttons stays on screen.
   */
  | { readonly type: 'input'; readonly reaching?: boolean }
  /** A user pressed a key. It counts as input and triggers the step's binding; the player handles its usual meaning. */
  | { readonly type: 'key'; readonly key: KeyName }
  | { readonly type: 'timeout'; readonly id: ItemId; readonly turn: TimeoutTrigger }
  /**
   * The step has finished loading and is on screen. Whatever was to start at show time `since` or later starts now
   * instead, as does the transition from `seen`, the step that was on screen before.
   */
  | { readonly type: 'shown'; readonly since: number; readonly seen?: Step };

/** Something that the timeline asks the player to do. The player carries effects out in order. */
export type Effect =
  | { readonly type: 'entered'; readonly step: Step }
  | { readonly type: 'reset-view' }
  | { readonly type: 'press'; readonly press: KeyPress }
  /** The commands run one after another. */
  | { readonly type: 'run'; readonly commands: readonly Command[] }
  | { readonly type: 'load'; readonly file: FileName }
  /** Sends a timeout's key press to other machines. */
  | { readonly type: 'broadcast'; readonly press: KeyPress }
  /**
   * Sends other machines a pointer event on an object that forwards it. `x` and `y` run from 0 to 1 across the object,
   * with y pointing up.
   */
  | {
      readonly type: 'forward';
      readonly events: 'mouse' | 'touch';
      readonly phase: 'down' | 'move' | 'up';
      readonly pointerId: number;
      readonly buttons: number;
      readonly x: number;
      readonly y: number;
    };

/** The result of an event: the next state, and the effects for the player to carry out. */
export interface Outcome {
  readonly state: TimelineState;
  readonly effects: readonly Effect[];
}

export function showSecondsAt(state: TimelineState, now: number): number {
  return (state.pausedAt ?? now) - state.pausedSeconds;
}
