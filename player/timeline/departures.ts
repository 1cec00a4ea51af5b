/** The steps that a show has left, for as long as a transition still shows them. */
import type { Show, Transition } from '../../schema/show/show.ts';
import type { Clocks } from './steps/clocks.ts';
import { layerOf, nextStep, sameStep, slideOf } from './steps/steps.ts';
import type { Waits } from './steps/waits.ts';
import type { Step } from './steps/when.ts';

export interface Departure {
  readonly step: Step;
  readonly clocks: Clocks;
  readonly waits: Waits;
  /** In show time. */
  readonly at: number;
  readonly transition: Transition;
  readonly backwards: boolean;
}

/** Oldest first. Quick keys overlap their transitions, so that the picture never jumps. */
export type Departures = readonly Departure[];

/** Each costs a drawing of its step in every frame. */
const MOST_OVERLAPPING = 3;
const SAME_INSTANT_SECONDS = 1e-6;

function isBackwards(show: Show, from: Step, to: Step): boolean {
  const next = nextStep(show, from, true);
  const earlier = (to.slide - from.slide || to.layer - from.layer) < 0;
  // From the end of a show to its start is onwards, unless that is also just one step back.
  const oneBack = from.slide - to.slide <= 1;
  return earlier && (oneBack || !next || !sameStep(next, to));
}

/** Going back undoes the transition that came forwards. Between the layers of a slide, only a layer's own counts. */
export function transitionBetween(
  show: Show,
  from: Step,
  to: Step,
): Pick<Departure, 'transition' | 'backwards'> | null {
  const backwards = isBackwards(show, from, to);
  const later = backwards ? from : to;
  const transition =
    from.slide === to.slide
      ? layerOf(show, later).transition
      : (layerOf(show, { ...later, layer: 0 }).transition ?? slideOf(show, later).transition ?? show.transition);
  return transition && transition.style !== 'none' && transition.seconds > 0 ? { transition, backwards } : null;
}

/** One that has ended covers all before it. */
export function underWay(departures: Departures, showSeconds: number): Departures {
  return departures.slice(departures.findLastIndex(({ at, transition }) => showSeconds >= at + transition.seconds) + 1);
}

/** Without those that start only now: paused, they would hold the old step on the screen. */
export function begun(departures: Departures, showSeconds: number): Departures {
  return departures.filter(({ at }) => at < showSeconds - SAME_INSTANT_SECONDS);
}

/** A further layer with no transition of its own joins the one that is bringing its slide in. */
export function departuresAfter(
  show: Show,
  { departures, step, clocks, waits }: Pick<Departure, 'step' | 'clocks' | 'waits'> & { departures: Departures },
  to: Step,
  at: number,
): Departures {
  const earlier = underWay(departures, at);
  const between = transitionBetween(show, step, to);
  if (!between) return step.slide === to.slide ? earlier : [];
  return [...earlier, { step, clocks, waits, at, ...between }].slice(-MOST_OVERLAPPING);
}

/** Of the steps left since `since`, only the first was ever seen. Its transition starts at `showSeconds`. */
export function postponedDepartures(
  departures: Departures,
  seen: Step | undefined,
  since: number,
  showSeconds: number,
): Departures {
  const first = departures.find(({ at, step }) => at >= since && seen && sameStep(step, seen));
  return [...departures.filter(({ at }) => at < since), ...(first ? [{ ...first, at: showSeconds }] : [])];
}
