/**
 * The timeline's entry points. Each is a pure function that returns the next state, and the effects that the player
 * should carry out.
 */
import type { ItemId, KeyName, Show } from '../../schema/show/show.ts';
import { bindingAt, triggerOfKey } from './actions.ts';
import { applyEvent, enter, openAt } from './apply-event.ts';
import { eventOfShowKey } from './commands.ts';
import { departuresAfter } from './departures.ts';
import type { Effect, Outcome, TimedShow, TimelineEvent, TimelineState } from './state.ts';
import { freshClocks } from './steps/clocks.ts';
import {
  changeSeconds,
  durationFrom,
  FIRST_STEP,
  movieDurationAt,
  nearestStep,
  nextStep,
  objectsAt,
} from './steps/steps.ts';
import type { Step, When } from './steps/when.ts';
import { nextTimeout, waitingTimeouts } from './timeouts.ts';

/** Present3D takes at most one step per frame. The same limit keeps durations of 0 from causing an endless loop. */
const MIN_STEP_SECONDS = 1 / 60;
/** Without a limit, steps whose `<key>` tags lead to one another would loop forever. */
const MAX_CHAINED_KEYS = 1000;

/**
 * Returns the events that the step's timeouts and bindings make of a key. `spent` collects those that have fired, so
 * that a binding that presses its own key does not loop.
 */
function boundEvents(show: Show, state: TimelineState, key: KeyName, fired: Set<ItemId>): TimelineEvent[] {
  const events: TimelineEvent[] = [];
  for (const { timeout } of waitingTimeouts(show, state)) {
    const turn = triggerOfKey(timeout, key);
    if (!turn || fired.has(timeout.id)) continue;
    if (turn === 'act') fired.add(timeout.id);
    events.push({ type: 'timeout', id: timeout.id, turn });
  }
  const binding = bindingAt(show, state.step, key);
  if (!binding || fired.has(binding.id)) return events;
  fired.add(binding.id);
  return [...events, { type: 'act', actions: [binding.action] }];
}

interface KeyOptions {
  /** A key that a user pressed. Only its bindings are applied here; the player handles its usual meaning. */
  readonly key?: KeyName;
  /** Events for which this returns false are ignored. */
  readonly accepts?: (event: TimelineEvent) => boolean;
}

/**
 * Carries out, in order, the `press` effects whose keys the step binds or the timeline itself handles. All other
 * effects are passed on.
 */
function withKeysPressed(
  timedShow: TimedShow,
  outcome: Outcome,
  now: number,
  { key, accepts = () => true }: KeyOptions = {},
): Outcome {
  let { state } = outcome;
  let pressed = 0;
  const queue = [...outcome.effects];
  const effects: Effect[] = [];
  const fired = new Set<ItemId>();
  const apply = (event: TimelineEvent): void => {
    if (!accepts(event) || pressed++ >= MAX_CHAINED_KEYS) return;
    const next = applyEvent(timedShow, state, event, now);
    state = next.state;
    queue.push(...next.effects);
  };
  if (key !== undefined) boundEvents(timedShow.show, state, key, fired).forEach(apply);
  for (const effect of queue) {
    if (effect.type !== 'press' || effect.press.forwardToDevices) {
      effects.push(effect);
      continue;
    }
    const bound = boundEvents(timedShow.show, state, effect.press.key, fired);
    const usual = eventOfShowKey(effect.press.key);
    if (bound.length > 0) bound.forEach(apply);
    else if (usual) apply(usual);
    else effects.push(effect);
  }
  return { state, effects };
}

export function start(timedShow: TimedShow, autoRun: boolean, now: number): Outcome {
  return withKeysPressed(timedShow, openAt(timedShow.show, FIRST_STEP, autoRun, now), now);
}

/**
 * Opens the show at `step` and stays there, whatever keys the step presses. This resumes a show rather than starting
 * it, so the step's commands are not run.
 */
export function startAt(timedShow: TimedShow, step: Step, autoRun: boolean, now: number): Outcome {
  const accepts = (event: TimelineEvent): boolean =>
    event.type === 'pause' || (event.type === 'timeout' && event.turn !== 'act');
  const { state, effects } = withKeysPressed(timedShow, openAt(timedShow.show, step, autoRun, now), now, { accepts });
  return { state, effects: effects.filter(({ type }) => type !== 'run') };
}

export function dispatch(timedShow: TimedShow, state: TimelineState, event: TimelineEvent, now: number): Outcome {
  const options = event.type === 'key' ? { key: event.key } : {};
  return withKeysPressed(timedShow, applyEvent(timedShow, state, event, now), now, options);
}

function nextAutoStep({ show, loop, stepSeconds }: TimedShow, state: TimelineState): { step: Step; at: number } | null {
  const step = nextStep(show, state.step, loop);
  if (!step || state.autoRunFrom === null || state.pausedAt !== null) return null;
  // A restart plays the movie and the changes again from their start, but does not reset a duration given in seconds.
  const waits = movieDurationAt(show, state.step) || changeSeconds(show, state.step) > 0;
  const from = waits ? Math.max(state.autoRunFrom, state.enteredAt) : state.autoRunFrom;
  const seconds = durationFrom(show, state.step, stepSeconds, state.clocks, from);
  return { step, at: from + Math.max(MIN_STEP_SECONDS, seconds) };
}

interface Change {
  /** The `now` at which the change is due. */
  readonly at: number;
  apply(): Outcome;
}

/** Returns the next change that auto-run or a timeout will make. */
function nextChange(timedShow: TimedShow, state: TimelineState): Change | null {
  const auto = nextAutoStep(timedShow, state);
  const due = state.pausedAt === null ? nextTimeout(timedShow.show, state) : null;
  if (due && due.at < (auto?.at ?? Infinity)) {
    const at = due.at + state.pausedSeconds;
    return {
      at,
      apply: () => applyEvent(timedShow, state, { type: 'timeout', id: due.timeout.id, turn: due.turn }, at),
    };
  }
  return auto && { at: auto.at + state.pausedSeconds, apply: () => enter(timedShow.show, state, auto.step, auto.at) };
}

/** Returns the `now` at which the timeline next changes by itself, or Infinity if it never will. */
export function dueAt(timedShow: TimedShow, state: TimelineState): number {
  return nextChange(timedShow, state)?.at ?? Infinity;
}

/** Applies every change due by `now`. Each takes effect at its due time, however late the call, so nothing drifts. */
export function advance(timedShow: TimedShow, from: TimelineState, now: number): Outcome {
  let state = from;
  const effects: Effect[] = [];
  for (;;) {
    const next = nextChange(timedShow, state);
    if (!next || next.at > now) return { state, effects };
    const outcome = withKeysPressed(timedShow, next.apply(), next.at);
    state = outcome.state;
    effects.push(...outcome.effects);
  }
}

/** Adds the transition into the step, as if the previous step had run its course and "next" came at show time 0. */
function withEntryTransition({ show, stepSeconds }: TimedShow, { state, effects }: Outcome): Outcome {
  const { slide, layer } = state.step;
  if ((slide === 0 && layer === 0) || state.pausedAt !== null) return { state, effects };
  const step = layer > 0 ? { slide, layer: layer - 1 } : nearestStep(show, { slide: slide - 1, layer: Infinity });
  const objects = objectsAt(show, step);
  const stayedSeconds = durationFrom(show, step, stepSeconds, freshClocks(objects, 0), 0);
  const clocks = { ...freshClocks(objects, -stayedSeconds), ...state.clocks };
  const departures = departuresAfter(show, { departures: [], step, clocks, waits: {} }, state.step, 0);
  return { state: { ...state, departures }, effects };
}

/** Returns the state at `when`, taking `now` to be `when.seconds`, and every effect on the way there. */
export function outcomeAt(timedShow: TimedShow, when: When): Outcome {
  const opened = when.step ? startAt(timedShow, when.step, false, 0) : start(timedShow, true, 0);
  // At 0 seconds a transition would show only the previous step, but the caller has asked for this one.
  const opening = when.step && when.seconds > 0 ? withEntryTransition(timedShow, opened) : opened;
  const { state, effects } = advance(timedShow, opening.state, when.seconds);
  return { state, effects: [...opening.effects, ...effects] };
}
