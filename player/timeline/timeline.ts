/** The timeline as players use it: state and an event in, state and wanted effects out. */
import type { ItemId, KeyName, Show } from '../../schema/show/show.ts';
import { bindingAt, turnOfKey } from './actions.ts';
import { departuresAfter } from './departures.ts';
import { enter, openAt, transition } from './enter-step.ts';
import { TIMELINE_KEYS } from './keys.ts';
import type { Effect, Outcome, TimedShow, TimelineEvent, TimelineState } from './state.ts';
import { freshClocks } from './steps/clocks.ts';
import { durationFrom, FIRST_STEP, movieDurationAt, nearestStep, nextStep, objectsAt } from './steps/steps.ts';
import type { Step, When } from './steps/when.ts';
import { nextTimeout, waitingTimeouts } from './timeouts.ts';

/** Present3D takes one step a frame at most, so a duration of 0 cannot spin for ever. */
const SHORTEST_STEP_SECONDS = 1 / 60;
/** Steps whose `<key>` tags lead to one another would otherwise never come to rest. */
const MOST_CHAINED_KEYS = 1000;

/** What the step makes of a key. `spent` holds what has had its turn, so a binding that presses its own key ends. */
function boundEvents(show: Show, state: TimelineState, key: KeyName, spent: Set<ItemId>): TimelineEvent[] {
  const events: TimelineEvent[] = [];
  for (const { timeout } of waitingTimeouts(show, state)) {
    const turn = turnOfKey(timeout, key);
    if (!turn || spent.has(timeout.id)) continue;
    if (turn === 'act') spent.add(timeout.id);
    events.push({ type: 'timeout', id: timeout.id, turn });
  }
  const binding = bindingAt(show, state.step, key);
  if (!binding || spent.has(binding.id)) return events;
  spent.add(binding.id);
  return [...events, { type: 'act', actions: [binding.action] }];
}

interface Pressing {
  /** A person's key, whose usual meaning is left to the player. */
  readonly key?: KeyName;
  readonly obeys?: (event: TimelineEvent) => boolean;
}

/** Acts on the step's bound keys and the timeline's own among the effects, in the order of their pressing. */
function withKeysPressed(
  timedShow: TimedShow,
  outcome: Outcome,
  now: number,
  { key, obeys = () => true }: Pressing = {},
): Outcome {
  let { state } = outcome;
  let pressed = 0;
  const queue = [...outcome.effects];
  const effects: Effect[] = [];
  const spent = new Set<ItemId>();
  const obey = (event: TimelineEvent): void => {
    if (!obeys(event) || pressed++ >= MOST_CHAINED_KEYS) return;
    const next = transition(timedShow, state, event, now);
    state = next.state;
    queue.push(...next.effects);
  };
  if (key !== undefined) boundEvents(timedShow.show, state, key, spent).forEach(obey);
  for (const effect of queue) {
    if (effect.type !== 'press' || effect.press.forwardToDevices) {
      effects.push(effect);
      continue;
    }
    const bound = boundEvents(timedShow.show, state, effect.press.key, spent);
    const usual = TIMELINE_KEYS.get(effect.press.key);
    if (bound.length > 0) bound.forEach(obey);
    else if (usual) obey(usual);
    else effects.push(effect);
  }
  return { state, effects };
}

export function start(timedShow: TimedShow, autoRun: boolean, now: number): Outcome {
  return withKeysPressed(timedShow, openAt(timedShow.show, FIRST_STEP, autoRun, now), now);
}

/** Opens the show at `step` and stays there, whatever keys the step presses. It takes up a show, so it runs no command. */
export function startAt(timedShow: TimedShow, step: Step, autoRun: boolean, now: number): Outcome {
  const obeys = (event: TimelineEvent): boolean =>
    event.type === 'pause' || (event.type === 'timeout' && event.turn !== 'act');
  const { state, effects } = withKeysPressed(timedShow, openAt(timedShow.show, step, autoRun, now), now, { obeys });
  return { state, effects: effects.filter(({ type }) => type !== 'run') };
}

export function dispatch(timedShow: TimedShow, state: TimelineState, event: TimelineEvent, now: number): Outcome {
  const pressing = event.type === 'key' ? { key: event.key } : {};
  return withKeysPressed(timedShow, transition(timedShow, state, event, now), now, pressing);
}

function nextAutoStep({ show, loop, stepSeconds }: TimedShow, state: TimelineState): { step: Step; at: number } | null {
  const step = nextStep(show, state.step, loop);
  if (!step || state.autoRunFrom === null || state.pausedAt !== null) return null;
  // A restart plays the movie again, but leaves a duration in seconds running.
  const from = movieDurationAt(show, state.step) ? Math.max(state.autoRunFrom, state.enteredAt) : state.autoRunFrom;
  const seconds = durationFrom(show, state.step, stepSeconds, state.clocks, from);
  return { step, at: from + Math.max(SHORTEST_STEP_SECONDS, seconds) };
}

interface Change {
  /** The `now` at which it is due. */
  readonly at: number;
  make(): Outcome;
}

/** What auto-run or a timeout does next. */
function nextChange(timedShow: TimedShow, state: TimelineState): Change | null {
  const auto = nextAutoStep(timedShow, state);
  const due = state.pausedAt === null ? nextTimeout(timedShow.show, state) : null;
  if (due && due.at < (auto?.at ?? Infinity)) {
    const at = due.at + state.pausedSeconds;
    return {
      at,
      make: () => transition(timedShow, state, { type: 'timeout', id: due.timeout.id, turn: due.turn }, at),
    };
  }
  return auto && { at: auto.at + state.pausedSeconds, make: () => enter(timedShow.show, state, auto.step, auto.at) };
}

/** The `now` at which the timeline next changes by itself. */
export function dueAt(timedShow: TimedShow, state: TimelineState): number {
  return nextChange(timedShow, state)?.at ?? Infinity;
}

/** Lets time pass until `now`. Each change starts when it was due, not when this is called, so nothing drifts. */
export function advance(timedShow: TimedShow, from: TimelineState, now: number): Outcome {
  let state = from;
  const effects: Effect[] = [];
  for (;;) {
    const next = nextChange(timedShow, state);
    if (!next || next.at > now) return { state, effects };
    const outcome = withKeysPressed(timedShow, next.make(), next.at);
    state = outcome.state;
    effects.push(...outcome.effects);
  }
}

/** As if the step before had just had its time, and "next" had been pressed at show time 0. */
function withArrival({ show, stepSeconds }: TimedShow, { state, effects }: Outcome): Outcome {
  const { slide, layer } = state.step;
  if ((slide === 0 && layer === 0) || state.pausedAt !== null) return { state, effects };
  const step = layer > 0 ? { slide, layer: layer - 1 } : nearestStep(show, { slide: slide - 1, layer: Infinity });
  const objects = objectsAt(show, step);
  const stayedSeconds = durationFrom(show, step, stepSeconds, freshClocks(objects, 0), 0);
  const clocks = { ...freshClocks(objects, -stayedSeconds), ...state.clocks };
  const departures = departuresAfter(show, { departures: [], step, clocks, waits: {} }, state.step, 0);
  return { state: { ...state, departures }, effects };
}

/** The timeline at `when`, with `now` equal to `when.seconds`, and every effect on the way there. */
export function outcomeAt(timedShow: TimedShow, when: When): Outcome {
  const opened = when.step ? startAt(timedShow, when.step, false, 0) : start(timedShow, true, 0);
  // At 0 a transition would show only the step before, and the picture that is asked for is this step's.
  const opening = when.step && when.seconds > 0 ? withArrival(timedShow, opened) : opened;
  const { state, effects } = advance(timedShow, opening.state, when.seconds);
  return { state, effects: [...opening.effects, ...effects] };
}
