/** The timeline as players use it: state and an event in, state and wanted effects out. */
import { TIMELINE_KEYS } from './keys.ts';
import type { Effect, Outcome, Programme, TimelineEvent, TimelineState } from './state.ts';
import { durationOf, FIRST_STEP, nextStep } from './steps.ts';
import { enter, openAt, transition } from './transition.ts';
import type { Step, When } from './when.ts';

/** Present3D takes one step a frame at most, so a duration of 0 cannot spin for ever. */
const SHORTEST_STEP_SECONDS = 1 / 60;
/** Steps whose `<key>` tags lead to one another would otherwise never come to rest. */
const MOST_CHAINED_KEYS = 1000;

/** Acts on the timeline's own keys among the effects, in the order of their pressing. */
function withKeysPressed(
  programme: Programme,
  outcome: Outcome,
  now: number,
  obeys: (event: TimelineEvent) => boolean = () => true,
): Outcome {
  let { state } = outcome;
  let pressed = 0;
  const queue = [...outcome.effects];
  const effects: Effect[] = [];
  for (const effect of queue) {
    const event = effect.type === 'press' && !effect.press.forwardToDevices && TIMELINE_KEYS.get(effect.press.key);
    if (!event) effects.push(effect);
    else if (obeys(event) && pressed++ < MOST_CHAINED_KEYS) {
      const next = transition(programme, state, event, now);
      state = next.state;
      queue.push(...next.effects);
    }
  }
  return { state, effects };
}

export function start(programme: Programme, autoRun: boolean, now: number): Outcome {
  return withKeysPressed(programme, openAt(programme.show, FIRST_STEP, autoRun, now), now);
}

/** Opens the show at `step` and stays there, whatever keys the step presses. */
export function startAt(programme: Programme, step: Step, autoRun: boolean, now: number): Outcome {
  return withKeysPressed(programme, openAt(programme.show, step, autoRun, now), now, ({ type }) => type === 'pause');
}

export function dispatch(programme: Programme, state: TimelineState, event: TimelineEvent, now: number): Outcome {
  return withKeysPressed(programme, transition(programme, state, event, now), now);
}

function nextAutoStep({ show, loop, stepSeconds }: Programme, state: TimelineState): { step: Step; at: number } | null {
  const step = nextStep(show, state.step, loop);
  if (!step || state.autoRunFrom === null || state.pausedAt !== null) return null;
  return { step, at: state.autoRunFrom + Math.max(SHORTEST_STEP_SECONDS, durationOf(show, state.step, stepSeconds)) };
}

/** The `now` at which the timeline next changes by itself. */
export function dueAt(programme: Programme, state: TimelineState): number {
  return (nextAutoStep(programme, state)?.at ?? Infinity) + state.pausedSeconds;
}

/** Lets time pass until `now`. Each step starts when it was due, not when this is called, so auto-run never drifts. */
export function advance(programme: Programme, from: TimelineState, now: number): Outcome {
  let state = from;
  const effects: Effect[] = [];
  for (;;) {
    const next = nextAutoStep(programme, state);
    if (!next || next.at + state.pausedSeconds > now) return { state, effects };
    const entered = enter(programme.show, state, next.step, next.at);
    const outcome = withKeysPressed(programme, entered, next.at + state.pausedSeconds);
    state = outcome.state;
    effects.push(...outcome.effects);
  }
}

/** The timeline at `when`, with `now` equal to `when.seconds`, and every effect on the way there. */
export function outcomeAt(programme: Programme, when: When): Outcome {
  if (when.step) return startAt(programme, when.step, false, 0);
  const opening = start(programme, true, 0);
  const { state, effects } = advance(programme, opening.state, when.seconds);
  return { state, effects: [...opening.effects, ...effects] };
}
