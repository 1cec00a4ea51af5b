/** Moving past steps that must not be entered. */
import type { Outcome, TimedShow } from './state.ts';
import { allSteps, nextLayer, nextSlide, previousStep, sameStep } from './steps/steps.ts';
import type { Step } from './steps/when.ts';
import { dispatch } from './timeline.ts';

/** The nearest step that may be entered, going on in the direction of the move. Null if there is none. */
function stepBeyond({ show }: TimedShow, from: Step | null, to: Step, isSkipped: (step: Step) => boolean): Step | null {
  const before = from && previousStep(show, from, false);
  const backwards = before && sameStep(before, to);
  const next = nextLayer(show, to) ?? nextSlide(show, to, true);
  if (!backwards && next && !isSkipped(next)) return next;
  const steps = backwards ? allSteps(show).reverse() : allSteps(show);
  const index = steps.findIndex((step) => sameStep(step, to));
  return [...steps.slice(index), ...steps.slice(0, index)].find((step) => !isSkipped(step)) ?? null;
}

/** The outcome of a move from `from`, carried on if it ends on a skipped step. Auto-run stays as it was. */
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
