/**
 * Finds steps that cannot be reached by playing the show. Playing means going to the next step, by key or by auto-run,
 * and following the show's own jumps, buttons, keys and timeouts. The arrow keys do not count, because they can reach
 * every slide of any show.
 */
import type { KeyPress, Show } from '../../../schema/show/show.ts';
import { applyEvent, openAt } from '../../timeline/apply-event.ts';
import { eventOfShowKey } from '../../timeline/commands.ts';
import { FIRST_STEP, jumpTarget, layerOf, nextStep, slideOf } from '../../timeline/steps/steps.ts';
import { type Step, stepLabel } from '../../timeline/steps/when.ts';
import type { PositionedProblem } from './finding.ts';
import { exitFinder } from './steps.ts';

const ADVICE = 'Add a jump or a button that leads there, or remove the <jump> or <exit/> that comes before.';

function quits(show: Show, step: Step): boolean {
  return [...slideOf(show, step).keys, ...layerOf(show, step).keys].some(({ key }) => key === 'Escape');
}

function reachedSteps(show: Show, loop: boolean): Set<string> {
  const exitsOf = exitFinder(show);
  const afterPress = (from: Step, { key }: KeyPress): Step | null => {
    const event = eventOfShowKey(key);
    if (!event) return null;
    return applyEvent({ show, loop, stepSeconds: 1 }, openAt(show, from, false, 0).state, event, 0).state.step;
  };
  const reached = new Map([[stepLabel(FIRST_STEP), FIRST_STEP]]);
  for (const from of reached.values()) {
    if (quits(show, from)) continue;
    const { jumps, presses } = exitsOf(from);
    const targets = [
      nextStep(show, from, loop),
      ...jumps.map((jump) => jumpTarget(show, from, jump)),
      ...presses.map((press) => afterPress(from, press)),
    ];
    for (const step of targets) if (step) reached.set(stepLabel(step), step);
  }
  return new Set(reached.keys());
}

export function checkReachable(show: Show, loop: boolean): PositionedProblem[] {
  const reached = reachedSteps(show, loop);
  const lastLayers = show.slides.map(({ layers }, slide) =>
    layers.findLastIndex((_, layer) => reached.has(stepLabel({ slide, layer }))),
  );
  return show.slides.flatMap(({ at, layers }, slide): PositionedProblem[] => {
    const last = lastLayers[slide] ?? -1;
    // Only the layers after the last reachable one are reported. An earlier one may exist only as a base for the next.
    const unreached = layers[last + 1];
    if (!unreached) return [];
    if (last >= 0) {
      const message = `Nothing in the show leads past layer ${last + 1} of slide ${slide + 1}`;
      return [{ code: 'unreachable-layer', severity: 'warning', message, advice: ADVICE, ...unreached.at }];
    }
    if (lastLayers[slide - 1] === -1) return [];
    let end = slide + 1;
    while (lastLayers[end] === -1) end++;
    const slides = end > slide + 1 ? `slides ${slide + 1} to ${end}` : `slide ${slide + 1}`;
    const message = `Nothing in the show leads to ${slides}; only a presenter's keys do`;
    return [{ code: 'unreachable-slide', severity: 'warning', message, advice: ADVICE, ...at }];
  });
}
