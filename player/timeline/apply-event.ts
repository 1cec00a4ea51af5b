/**
 * Applies a single event to the timeline. Keys that a step presses come back as effects, which `timeline.ts` acts on.
 */
import type { Jump, KeyPress, Show } from '../../schema/show/show.ts';
import { effectsOf, jumpOf, triggerOfKey } from './actions.ts';
import { departuresAfter, postponedDepartures, startedDepartures } from './departures.ts';
import {
  type Effect,
  type Outcome,
  showSecondsAt,
  type TimedShow,
  type TimelineEvent,
  type TimelineState,
} from './state.ts';
import { changesAfterMove, freshChanges, postponedChanges } from './steps/changes.ts';
import { carriedClocks, freshClocks, postponedClocks } from './steps/clocks.ts';
import { freshProperties, postponedProperties, propertiesAfterMove } from './steps/properties.ts';
import * as steps from './steps/steps.ts';
import type { Step } from './steps/when.ts';
import { hasButtons, postponedWaits, restartTimeouts, triggerTimeout, waitsAt } from './timeouts.ts';

function entryEffects(show: Show, step: Step, keys: readonly KeyPress[]): Effect[] {
  const { commands } = steps.layerOf(show, step);
  const run: Effect[] = commands.length > 0 ? [{ type: 'run', commands }] : [];
  return [{ type: 'entered', step }, ...run, ...keys.map((press): Effect => ({ type: 'press', press }))];
}

/** Returns the state and effects of opening the show directly at `step`. */
export function openAt(show: Show, step: Step, autoRun: boolean, now: number): Outcome {
  const clocks = freshClocks(steps.objectsAt(show, step), now);
  const waits = waitsAt(show, step, now);
  return {
    state: {
      step,
      enteredAt: now,
      clocks,
      changes: freshChanges(show, step, now),
      properties: freshProperties(show, now),
      waits,
      departures: [],
      autoRunFrom: autoRun ? now : null,
      pausedAt: null,
      pausedSeconds: 0,
    },
    effects: entryEffects(show, step, [
      ...show.keys,
      ...steps.slideOf(show, step).keys,
      ...steps.layerOf(show, step).keys,
    ]),
  };
}

/** Moves to `step`. Within one slide, objects keep their clocks and timeouts keep waiting. */
export function enter(show: Show, state: TimelineState, step: Step, showSeconds: number): Outcome {
  const autoRunFrom = state.autoRunFrom === null ? null : showSeconds;
  if (steps.sameStep(step, state.step)) return { state: { ...state, autoRunFrom }, effects: [] };

  const sameSlide = step.slide === state.step.slide;
  const objects = steps.objectsAt(show, step);
  const clocks = sameSlide
    ? carriedClocks(state.clocks, steps.objectsAt(show, state.step), objects, showSeconds)
    : freshClocks(objects, showSeconds);
  const keys = [...(sameSlide ? [] : steps.slideOf(show, step).keys), ...steps.layerOf(show, step).keys];
  const waits = waitsAt(show, step, showSeconds, sameSlide ? state.waits : {});
  // There is no transition while paused, because it would never finish and the new step would not appear.
  const departures = state.pausedAt === null ? departuresAfter(show, state, step, showSeconds) : [];
  // For the same reason, no change of another layer runs on.
  const changes = changesAfterMove(
    show,
    state.pausedAt === null ? state.changes : undefined,
    state.step,
    step,
    showSeconds,
  );
  const properties = state.properties && propertiesAfterMove(show, state.properties, state.step, step, showSeconds);
  return {
    state: { ...state, step, enteredAt: showSeconds, clocks, changes, properties, waits, departures, autoRunFrom },
    effects: entryEffects(show, step, keys),
  };
}

function setPaused(state: TimelineState, on: boolean, now: number): TimelineState {
  if (on)
    return {
      ...state,
      pausedAt: state.pausedAt ?? now,
      departures: startedDepartures(state.departures, showSecondsAt(state, now)),
    };
  return { ...state, pausedAt: null, pausedSeconds: state.pausedSeconds + now - (state.pausedAt ?? now) };
}

export function applyEvent(
  { show, loop }: TimedShow,
  state: TimelineState,
  event: TimelineEvent,
  now: number,
): Outcome {
  const showSeconds = showSecondsAt(state, now);
  const from = state.step;
  const withoutEffects = (next: TimelineState): Outcome => ({ state: next, effects: [] });
  const moveManually = (step: Step | null): Outcome =>
    enter(show, { ...state, autoRunFrom: null }, step ?? from, showSeconds);
  const withViewReset = (step: Step | null): Outcome => {
    const moved = moveManually(step);
    return { state: moved.state, effects: [{ type: 'reset-view' }, ...moved.effects] };
  };
  const thenJump = (before: Outcome, jump: Jump | null): Outcome => {
    const target = jump && steps.jumpTarget(show, from, jump);
    if (!target) return before;
    const entered = enter(show, before.state, target, showSeconds);
    return { state: entered.state, effects: [...before.effects, ...entered.effects] };
  };

  switch (event.type) {
    case 'next':
      return moveManually(steps.nextStep(show, from, loop));
    case 'previous':
      return moveManually(steps.previousStep(show, from, loop));
    case 'next-layer':
      return moveManually(steps.nextLayer(show, from));
    case 'previous-layer':
      return moveManually(steps.previousLayer(from));
    case 'next-slide':
      return withViewReset(steps.nextSlide(show, from, loop));
    case 'previous-slide':
      return withViewReset(steps.previousSlide(show, from, loop));
    case 'first':
      return withViewReset(steps.FIRST_STEP);
    case 'last':
      return withViewReset(steps.lastStep(show));
    case 'go': {
      const { state: moved, effects } = withViewReset(steps.nearestStep(show, event.step));
      // A step that is chosen from a list looks as it does in a still, whichever step was showing.
      const changes = moved.step === from ? moved.changes : freshChanges(show, moved.step, showSeconds);
      return { state: { ...moved, changes }, effects };
    }
    case 'jump':
      return thenJump(withoutEffects(state), event.jump);
    case 'act':
      return thenJump({ state, effects: effectsOf(event.actions) }, jumpOf(event.actions));
    case 'input':
      return restartTimeouts(
        show,
        state,
        showSeconds,
        (timeout) => event.reaching === true && hasButtons(show, timeout),
      );
    case 'key':
      return restartTimeouts(show, state, showSeconds, (timeout) => triggerOfKey(timeout, event.key) !== null);
    case 'timeout': {
      const timeout = show.items[event.id];
      if (timeout?.kind !== 'timeout' || !state.waits[event.id]) return withoutEffects(state);
      return thenJump(
        triggerTimeout(state, timeout, event.turn, showSeconds),
        event.turn === 'act' ? timeout.jump : null,
      );
    }
    case 'auto-run':
      return withoutEffects({ ...state, autoRunFrom: event.on ? (state.autoRunFrom ?? showSeconds) : null });
    case 'pause':
      return withoutEffects(setPaused(state, event.on, now));
    case 'scrub':
      return withoutEffects({
        ...state,
        pausedAt: now,
        pausedSeconds: now - state.enteredAt - event.seconds,
        changes: freshChanges(show, from, state.enteredAt),
        departures: [],
      });
    case 'restart':
      return withoutEffects({
        ...state,
        enteredAt: showSeconds,
        clocks: freshClocks(steps.objectsAt(show, from), showSeconds),
        changes: freshChanges(show, from, showSeconds),
        properties: state.properties && postponedProperties(state.properties, -Infinity, showSeconds),
      });
    case 'shown':
      return withoutEffects({
        ...state,
        enteredAt: showSeconds,
        clocks: postponedClocks(state.clocks, event.since, showSeconds),
        changes: state.changes && postponedChanges(state.changes, event.since, showSeconds),
        properties: state.properties && postponedProperties(state.properties, event.since, showSeconds),
        departures:
          state.pausedAt === null ? postponedDepartures(state.departures, event.seen, event.since, showSeconds) : [],
        waits: postponedWaits(state.waits, event.since, showSeconds),
        autoRunFrom: state.autoRunFrom === null ? null : showSeconds,
      });
  }
}
