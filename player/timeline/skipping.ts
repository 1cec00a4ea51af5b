/** Moves past steps that must not be entered. A kiosk uses this to avoid steps that have failed. */
import type { Outcome, TimedShow } from './state.ts';
import { allSteps, nextLayer, nextSlide, previousStep, sameStep } from './steps/steps.ts';
import type { Step } from './steps/when.ts';
import { dispatch } from './timeline.ts';

/** Returns the nearest step that may be entered, continuing in the direction of the move, or null if there is none. */
function stepBeyond({ show }: TimedShow, from: Step | null, to: Step, isSkipped: (step: Step) => boolean): Step | null {
  const before = from && previousStep(show, from, false);
  const backwards = before && sameStep(before, to);
  const next = nextLayer(show, to) ?? nextSlide(show, to, true);
  if (!backwards && next && !isSkipped(next)) return next;
  const steps = backwards ? allSteps(show).reverse() : allSteps(show);
  const index = steps.findIndex((step) => sameStep(step, to));
  return [...steps.slice(index), ...steps.slice(0, index)].find((step) => !isSkipped(step)) ?? null;
}

/** Takes the outcome of a move from `from`, and moves on if it ended on a skipped step. Auto-run stays on or off. */
export function pastSkipped(
  timedShow: TimedShow,
  from: Step | null,
  outcome: Outcome,
  isSkipped: (step: Step) => boolean,
  now: number,
): Outcome {
  const { state } = outcome;
  const step = isSkipped(state.step) && stepBeyond(timedShow, from, state.step, isSkipped);
  if (!step) return outcome;
  const at = { line: 1, column: 1 };
  const jump = { ...step, relative: false, slideName: null, layerName: null, at };
  return dispatch(timedShow, state, { type: 'jump', jump }, now);
}
