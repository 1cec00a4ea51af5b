/** Keeps track of the steps that the show has left, for as long as a transition still shows them. */
import type { Show, Transition } from '../../schema/show/show.ts';
import type { ChangeClocks } from './steps/changes.ts';
import type { Clocks } from './steps/clocks.ts';
import type { PropertyClocks } from './steps/properties.ts';
import { layerOf, nextStep, sameStep, slideOf } from './steps/steps.ts';
import type { Waits } from './steps/waits.ts';
import type { Step } from './steps/when.ts';

/** A step that has been left, with the state needed to go on drawing it during its transition. */
interface Departure {
  readonly step: Step;
  readonly clocks: Clocks;
  readonly changes?: ChangeClocks;
  readonly properties?: PropertyClocks;
  readonly waits: Waits;
  /** The show time at which the transition starts. */
  readonly at: number;
  readonly transition: Transition;
  readonly backwards: boolean;
}

/** The oldest comes first. When keys are pressed quickly their transitions overlap, so that the picture never jumps. */
export type Departures = readonly Departure[];

/** Overlap is limited because each departing step has to be drawn in every frame. */
const MAX_OVERLAPPING = 3;
const SAME_INSTANT_SECONDS = 1e-6;

function isBackwards(show: Show, from: Step, to: Step): boolean {
  const next = nextStep(show, from, true);
  const earlier = (to.slide - from.slide || to.layer - from.layer) < 0;
  // Looping from the end of a show to its start counts as forwards, unless it is also just one slide back.
  const oneBack = from.slide - to.slide <= 1;
  return earlier && (oneBack || !next || !sameStep(next, to));
}

/**
 * Returns the transition for a move, or null if there is none. Moving back reverses the transition of the move
 * forwards. Between the layers of one slide, only a layer's own transition applies.
 */
function transitionBetween(show: Show, from: Step, to: Step): Pick<Departure, 'transition' | 'backwards'> | null {
  const backwards = isBackwards(show, from, to);
  const later = backwards ? from : to;
  const transition =
    from.slide === to.slide
      ? layerOf(show, later).transition
      : (layerOf(show, { ...later, layer: 0 }).transition ?? slideOf(show, later).transition ?? show.transition);
  return transition && transition.style !== 'none' && transition.seconds > 0 ? { transition, backwards } : null;
}

/**
 * Returns the transitions that are still running. One that has ended hides all earlier ones, so those are dropped too.
 */
export function runningDepartures(departures: Departures, showSeconds: number): Departures {
  return departures.slice(departures.findLastIndex(({ at, transition }) => showSeconds >= at + transition.seconds) + 1);
}

/** Drops the transitions that start at this very instant. In a pause they would keep the old step on the screen. */
export function startedDepartures(departures: Departures, showSeconds: number): Departures {
  return departures.filter(({ at }) => at < showSeconds - SAME_INSTANT_SECONDS);
}

/**
 * Returns the departures after a move to the step `to` at show time `at`. If that is a layer of the same slide with no
 * transition of its own, it joins the transition that is bringing the slide in.
 */
export function departuresAfter(
  show: Show,
  {
    departures,
    step,
    clocks,
    changes,
    properties,
    waits,
  }: Pick<Departure, 'step' | 'clocks' | 'changes' | 'properties' | 'waits'> & { departures: Departures },
  to: Step,
  at: number,
): Departures {
  const earlier = runningDepartures(departures, at);
  const between = transitionBetween(show, step, to);
  if (!between) return step.slide === to.slide ? earlier : [];
  return [...earlier, { step, clocks, changes, properties, waits, at, ...between }].slice(-MAX_OVERLAPPING);
}

/**
 * Delays a transition until `showSeconds`, when its target has loaded. Of the steps left at `since` or later, only
 * `seen` was ever on screen, so the others are dropped.
 */
export function postponedDepartures(
  departures: Departures,
  seen: Step | undefined,
  since: number,
  showSeconds: number,
): Departures {
  const first = departures.find(({ at, step }) => at >= since && seen && sameStep(step, seen));
  return [...departures.filter(({ at }) => at < since), ...(first ? [{ ...first, at: showSeconds }] : [])];
}
