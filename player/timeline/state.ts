import type { Action, Command, FileName, ItemId, Jump, KeyName, KeyPress, Show } from '../../schema/show/show.ts';
import type { Departures } from './departures.ts';
import type { Clocks } from './steps/clocks.ts';
import type { TimeoutTurn, Waits } from './steps/waits.ts';
import type { Step } from './steps/when.ts';

/** A show, and the settings that bear on its timing. */
export interface TimedShow {
  readonly show: Show;
  readonly loop: boolean;
  /** For a step to which the show gives no duration. */
  readonly stepSeconds: number;
}

/**
 * Where a show stands: plain data, which changes only on an event. `now` is any steady clock, in seconds.
 * Show time is that clock less the time spent paused.
 */
export interface TimelineState {
  readonly step: Step;
  /** In show time. */
  readonly enteredAt: number;
  readonly clocks: Clocks;
  /** One for each of the step's timeouts. */
  readonly waits: Waits;
  readonly departures: Departures;
  /** The show time from which auto-run counts this step's duration; null while auto-run is off. */
  readonly autoRunFrom: number | null;
  /** The `now` at which the show was paused. */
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
  /** Pauses, so long after the step was entered. */
  | { readonly type: 'scrub'; readonly seconds: number }
  /** A button or a bound key fires. */
  | { readonly type: 'act'; readonly actions: readonly Action[] }
  /** Somebody stirs. One who may be `reaching` for a button of a timeout does not dismiss it. */
  | { readonly type: 'input'; readonly reaching?: boolean }
  /** Somebody presses a key: it is input, and does what the step binds it to. Its usual meaning is the player's job. */
  | { readonly type: 'key'; readonly key: KeyName }
  | { readonly type: 'timeout'; readonly id: ItemId; readonly turn: TimeoutTurn }
  /** The step took time to load: what was to start at show time `since` or later starts now, as does a transition from `seen`. */
  | { readonly type: 'shown'; readonly since: number; readonly seen?: Step };

/** What the timeline wants of its player, in order. */
export type Effect =
  | { readonly type: 'entered'; readonly step: Step }
  | { readonly type: 'reset-view' }
  | { readonly type: 'press'; readonly press: KeyPress }
  /** One after another. */
  | { readonly type: 'run'; readonly commands: readonly Command[] }
  | { readonly type: 'load'; readonly file: FileName }
  /** A timeout's key for other machines. */
  | { readonly type: 'broadcast'; readonly press: KeyPress }
  /** For other machines: a pointer on an object that forwards it, from 0 to 1 across the object, y up. */
  | {
      readonly type: 'forward';
      readonly events: 'mouse' | 'touch';
      readonly phase: 'down' | 'move' | 'up';
      readonly pointerId: number;
      readonly buttons: number;
      readonly x: number;
      readonly y: number;
    };

export interface Outcome {
  readonly state: TimelineState;
  readonly effects: readonly Effect[];
}

export function showSecondsAt(state: TimelineState, now: number): number {
  return (state.pausedAt ?? now) - state.pausedSeconds;
}
