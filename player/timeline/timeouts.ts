/** The `<timeout>`s of a step: how long each has waited, and whether its objects lie over the slide. */
import { objectsOf, stackOf } from '../../schema/show/items.ts';
import type { KeyPress, Show, ShowObject, Timeout } from '../../schema/show/show.ts';
import type { Effect, Outcome, TimelineState } from './state.ts';
import { layerOf } from './steps/steps.ts';
import type { TimeoutTurn, Wait, Waits } from './steps/waits.ts';
import type { Step } from './steps/when.ts';

export interface DueTimeout {
  readonly timeout: Timeout;
  readonly turn: TimeoutTurn;
  /** In show time. */
  readonly at: number;
}

/** A timeout that acts after no time at all would otherwise never let time pass. */
const SHORTEST_WAIT_SECONDS = 1 / 60;

export function timeoutsAt(show: Show, step: Step): Timeout[] {
  return stackOf(show, layerOf(show, step).top).filter((item) => item.kind === 'timeout');
}

/** What the step's timeouts may lay over it. */
export function overlaysAt(show: Show, step: Step): ShowObject[] {
  return timeoutsAt(show, step).flatMap(({ top }) => objectsOf(show, top));
}

/** The waits on entering a step. A timeout that a layer inherits goes on waiting. */
export function waitsAt(show: Show, step: Step, showSeconds: number, carried: Waits = {}): Waits {
  const fresh: Wait = { idleSince: showSeconds, displayedAt: null };
  return Object.fromEntries(timeoutsAt(show, step).map(({ id }) => [id, carried[id] ?? fresh]));
}

/** Starts at `showSeconds` each wait that had been started at `since` or later. */
export function postponedWaits(waits: Waits, since: number, showSeconds: number): Waits {
  const postponed = (start: number): number => (start >= since ? showSeconds : start);
  return Object.fromEntries(
    Object.entries(waits).map(([id, { idleSince, displayedAt }]) => [
      id,
      { idleSince: postponed(idleSince), displayedAt: displayedAt === null ? null : postponed(displayedAt) },
    ]),
  );
}

/** The step's timeouts with their waits, without a walk through all its items. */
export function waitingTimeouts(show: Show, { waits }: TimelineState): (Wait & { timeout: Timeout })[] {
  return Object.entries(waits).flatMap(([id, wait]) => {
    const timeout = show.items[Number(id)];
    return timeout?.kind === 'timeout' ? [{ ...wait, timeout }] : [];
  });
}

/** What the timeouts do first, if nobody stirs. */
export function nextTimeout(show: Show, state: TimelineState): DueTimeout | null {
  let first: DueTimeout | null = null;
  for (const { timeout, idleSince, displayedAt } of waitingTimeouts(show, state)) {
    const actSeconds = Math.max(SHORTEST_WAIT_SECONDS, timeout.actAfterSeconds ?? Infinity);
    const displaySeconds = displayedAt === null ? Math.max(0, timeout.displayAfterSeconds ?? Infinity) : Infinity;
    const at = idleSince + Math.min(actSeconds, displaySeconds);
    if (at < (first?.at ?? Infinity)) first = { timeout, turn: displaySeconds < actSeconds ? 'display' : 'act', at };
  }
  return first;
}

function broadcast(press: KeyPress | null): Effect[] {
  return press ? [{ type: 'broadcast', press }] : [];
}

/** One turn of a timeout. The jump of an `act` is the caller's to make. */
export function turned(state: TimelineState, timeout: Timeout, turn: TimeoutTurn, showSeconds: number): Outcome {
  const wait = state.waits[timeout.id];
  if (!wait) return { state, effects: [] };
  const displayed = wait.displayedAt !== null;
  const waiting = (next: Wait): TimelineState => ({ ...state, waits: { ...state.waits, [timeout.id]: next } });
  if (turn === 'display') {
    if (displayed) return { state, effects: [] };
    return { state: waiting({ ...wait, displayedAt: showSeconds }), effects: broadcast(timeout.displayBroadcast) };
  }
  const anew = waiting({ idleSince: showSeconds, displayedAt: null });
  if (turn === 'dismiss') return { state: anew, effects: displayed ? broadcast(timeout.dismissBroadcast) : [] };
  const pressed: Effect[] = timeout.event ? [{ type: 'press', press: timeout.event }] : [];
  return { state: anew, effects: [...pressed, ...broadcast(timeout.actBroadcast)] };
}

/** Input starts every wait anew and dismisses its objects, but for the timeouts that `stays` picks. */
export function disturbed(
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
    const dismissed = turned(state, timeout, 'dismiss', showSeconds);
    state = dismissed.state;
    effects.push(...dismissed.effects);
  }
  return { state, effects };
}

export function hasButtons(show: Show, { top }: Timeout): boolean {
  return objectsOf(show, top).some(({ actions }) => actions.length > 0);
}
