/**
 * Tracks a step's `<timeout>` elements: how long each has been idle, and whether its objects are shown over the slide.
 */
import { objectsOf, stackOf } from '../../schema/show/items.ts';
import type { KeyPress, Show, ShowObject, Timeout } from '../../schema/show/show.ts';
import type { Effect, Outcome, TimelineState } from './state.ts';
import { layerOf } from './steps/steps.ts';
import type { TimeoutTrigger, Wait, Waits } from './steps/waits.ts';
import type { Step } from './steps/when.ts';

interface DueTimeout {
  readonly timeout: Timeout;
  readonly turn: TimeoutTrigger;
  /** The show time at which it is due. */
  readonly at: number;
}

/** Without a minimum, a timeout that acts after 0 seconds would fire endlessly at one instant. */
const MIN_WAIT_SECONDS = 1 / 60;

function timeoutsAt(show: Show, step: Step): Timeout[] {
  return stackOf(show, layerOf(show, step).top).filter((item) => item.kind === 'timeout');
}

/** Returns the objects that the step's timeouts may show over it. */
export function overlaysAt(show: Show, step: Step): ShowObject[] {
  return timeoutsAt(show, step).flatMap(({ top }) => objectsOf(show, top));
}

/** Returns the idle timers on entering a step. A timeout that the layer inherits keeps its timer from `carried`. */
export function waitsAt(show: Show, step: Step, showSeconds: number, carried: Waits = {}): Waits {
  const fresh: Wait = { idleSince: showSeconds, displayedAt: null };
  return Object.fromEntries(timeoutsAt(show, step).map(({ id }) => [id, carried[id] ?? fresh]));
}

/** Restarts at `showSeconds` every idle timer that started at `since` or later. */
export function postponedWaits(waits: Waits, since: number, showSeconds: number): Waits {
  const postponed = (start: number): number => (start >= since ? showSeconds : start);
  return Object.fromEntries(
    Object.entries(waits).map(([id, { idleSince, displayedAt }]) => [
      id,
      { idleSince: postponed(idleSince), displayedAt: displayedAt === null ? null : postponed(displayedAt) },
    ]),
  );
}

/** Returns the step's timeouts with their idle timers. Unlike `timeoutsAt`, it does not walk all the step's items. */
export function waitingTimeouts(show: Show, { waits }: TimelineState): (Wait & { timeout: Timeout })[] {
  return Object.entries(waits).flatMap(([id, wait]) => {
    const timeout = show.items[Number(id)];
    return timeout?.kind === 'timeout' ? [{ ...wait, timeout }] : [];
  });
}

/** Returns the first thing that a timeout will do if there is no input. */
export function nextTimeout(show: Show, state: TimelineState): DueTimeout | null {
  let first: DueTimeout | null = null;
  for (const { timeout, idleSince, displayedAt } of waitingTimeouts(show, state)) {
    const actSeconds = Math.max(MIN_WAIT_SECONDS, timeout.actAfterSeconds ?? Infinity);
    const displaySeconds = displayedAt === null ? Math.max(0, timeout.displayAfterSeconds ?? Infinity) : Infinity;
    const at = idleSince + Math.min(actSeconds, displaySeconds);
    if (at < (first?.at ?? Infinity)) first = { timeout, turn: displaySeconds < actSeconds ? 'display' : 'act', at };
  }
  return first;
}

function broadcast(press: KeyPress | null): Effect[] {
  return press ? [{ type: 'broadcast', press }] : [];
}

/** Makes a timeout display, dismiss or act. For `act`, the caller has to make the timeout's jump. */
export function triggerTimeout(
  state: TimelineState,
  timeout: Timeout,
  turn: TimeoutTrigger,
  showSeconds: number,
): Outcome {
  const wait = state.waits[timeout.id];
  if (!wait) return { state, effects: [] };
  const displayed = wait.displayedAt !== null;
  const waiting = (next: Wait): TimelineState => ({ ...state, waits: { ...state.waits, [timeout.id]: next } });
  if (turn === 'display') {
    if (displayed) return { state, effects: [] };
    return { state: waiting({ ...wait, displayedAt: showSeconds }), effects: broadcast(timeout.displayBroadcast) };
  }
  const restarted = waiting({ idleSince: showSeconds, displayedAt: null });
  if (turn === 'dismiss') return { state: restarted, effects: displayed ? broadcast(timeout.dismissBroadcast) : [] };
  const pressed: Effect[] = timeout.event ? [{ type: 'press', press: timeout.event }] : [];
  return { state: restarted, effects: [...pressed, ...broadcast(timeout.actBroadcast)] };
}

/** Handles user input: restarts every idle timer, and dismisses the timeouts except those for which `stays` is true. */
export function restartTimeouts(
  show: Show,
  from: TimelineState,
  showSeconds: number,
  stays: (timeout: Timeout) => boolean,
): Outcome {
  let state = from;
  const effects: Effect[] = [];
  for (const { timeout, displayedAt } of waitingTimeouts(show, from)) {
    if (stays(timeout)) {
      state = { ...state, waits: { ...state.waits, [timeout.id]: { idleSince: showSeconds, displayedAt } } };
      continue;
    }
    const dismissed = triggerTimeout(state, timeout, 'dismiss', showSeconds);
    state = dismissed.state;
    effects.push(...dismissed.effects);
  }
  return { state, effects };
}

export function hasButtons(show: Show, { top }: Timeout): boolean {
  return objectsOf(show, top).some(({ actions }) => actions.length > 0);
}
