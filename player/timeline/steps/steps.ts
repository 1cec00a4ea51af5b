/**
 * Looks up steps and their durations, and works out where each kind of move leads. A move returns null if there is
 * nowhere to go.
 */

import type { SourcePosition } from '../../../schema/diagnostics/diagnostic.ts';
import { objectsOf, stackOf } from '../../../schema/show/items.ts';
import type { Item, Jump, Layer, Show, ShowObject, Slide } from '../../../schema/show/show.ts';
import { hasChanges, layerChanges } from './changes.ts';
import { type Clocks, carriedClocks } from './clocks.ts';
import { lastMovieEnd } from './movie-end.ts';
import type { Step } from './when.ts';

export const FIRST_STEP: Step = { slide: 0, layer: 0 };

export function sameStep(a: Step, b: Step): boolean {
  return a.slide === b.slide && a.layer === b.layer;
}

export function hasStep(show: Show, step: Step): boolean {
  return show.slides[step.slide]?.layers[step.layer] !== undefined;
}

export function slideOf(show: Show, step: Step): Slide {
  const slide = show.slides[step.slide];
  if (!slide) throw new RangeError(`The show has no slide ${step.slide + 1}`);
  return slide;
}

export function layerOf(show: Show, step: Step): Layer {
  const layer = slideOf(show, step).layers[step.layer];
  if (!layer) throw new RangeError(`Slide ${step.slide + 1} has no layer ${step.layer + 1}`);
  return layer;
}

export function objectsAt(show: Show, step: Step): ShowObject[] {
  return objectsOf(show, layerOf(show, step).top);
}

export function allSteps(show: Show): Step[] {
  return show.slides.flatMap(({ layers }, slide) => layers.map((_, layer) => ({ slide, layer })));
}

function timedPartsOf(show: Show, step: Step): (Layer | Slide | Show)[] {
  return [layerOf(show, step), slideOf(show, step), show];
}

/** Returns the source position of the `<duration>movie</duration>` that times the step, or null if none does. */
export function movieDurationAt(show: Show, step: Step): SourcePosition | null {
  const nearest = timedPartsOf(show, step).find((part) => part.movieDurationAt || part.durationSeconds !== null);
  return nearest?.movieDurationAt ?? null;
}

function statedSeconds(show: Show, step: Step): number | null {
  return timedPartsOf(show, step).find((part) => part.durationSeconds !== null)?.durationSeconds ?? null;
}

/** Returns how long auto-run waits for the step's changes. It does not wait on a layer that has a duration of its own. */
export function changeSeconds(show: Show, step: Step): number {
  return hasChanges(show) && layerOf(show, step).durationSeconds === null ? layerChanges(show, step).lengthSeconds : 0;
}

/** Returns how many seconds auto-run stays on the step, counting from the show time `from`. */
export function durationFrom(show: Show, step: Step, fallbackSeconds: number, clocks: Clocks, from: number): number {
  const end = movieDurationAt(show, step) && lastMovieEnd(show, objectsAt(show, step), clocks, from);
  return Math.max(
    changeSeconds(show, step),
    end === null ? (statedSeconds(show, step) ?? fallbackSeconds) : end - from,
  );
}

/** A layer's duration can depend on all the layers before it, so the durations are cached for a slide at a time. */
const layerDurations = new WeakMap<Show, Map<string, number[]>>();

/** Returns how many seconds auto-run stays on the step, having played the slide's earlier layers first. */
export function durationOf(show: Show, step: Step, fallbackSeconds: number): number {
  if (!movieDurationAt(show, step)) return durationFrom(show, step, fallbackSeconds, {}, 0);
  const known = layerDurations.get(show) ?? new Map<string, number[]>();
  const key = `${step.slide} ${fallbackSeconds}`;
  const durations = known.get(key) ?? durationsOfSlide(show, step.slide, fallbackSeconds);
  layerDurations.set(show, known.set(key, durations));
  return durations[step.layer] ?? fallbackSeconds;
}

function durationsOfSlide(show: Show, slide: number, fallbackSeconds: number): number[] {
  let clocks: Clocks = {};
  let before: ShowObject[] = [];
  let showSeconds = 0;
  return slideOf(show, { slide, layer: 0 }).layers.map((_, layer) => {
    const objects = objectsAt(show, { slide, layer });
    clocks = carriedClocks(clocks, before, objects, showSeconds);
    before = objects;
    const seconds = durationFrom(show, { slide, layer }, fallbackSeconds, clocks, showSeconds);
    showSeconds += seconds;
    return seconds;
  });
}

/** Clamps a step that may be out of range to one that the show has. */
export function nearestStep(show: Show, step: Step): Step {
  const within = (index: number, count: number): number => Math.max(0, Math.min(count - 1, Math.trunc(index)));
  const slide = within(step.slide, show.slides.length);
  return { slide, layer: within(step.layer, slideOf(show, { slide, layer: 0 }).layers.length) };
}

export function lastStep(show: Show): Step {
  return nearestStep(show, { slide: Infinity, layer: Infinity });
}

export function jumpTarget(show: Show, from: Step, jump: Jump): Step | null {
  const { relative, slideName, layerName } = jump;
  if (relative && slideName === null && layerName === null && jump.slide === 0 && jump.layer === 0) return null;

  const named = show.slides.findIndex(({ name }) => slideName !== null && name === slideName);
  if (slideName !== null && named < 0) return null;
  const slide = slideName === null ? jump.slide + (relative ? from.slide : 0) : named;

  if (layerName !== null) {
    const start = nearestStep(show, { slide, layer: 0 });
    const layer = slideOf(show, start).layers.findIndex(({ name }) => name === layerName);
    return layer < 0 ? null : { slide: start.slide, layer };
  }
  const byNameAlone = slideName !== null && jump.layer === 0;
  return nearestStep(show, { slide, layer: jump.layer + (relative && !byNameAlone ? from.layer : 0) });
}

export function nextLayer(show: Show, from: Step): Step | null {
  const { jump } = layerOf(show, from);
  const next = (jump && jumpTarget(show, from, jump)) ?? { slide: from.slide, layer: from.layer + 1 };
  return hasStep(show, next) ? next : null;
}

export function previousLayer(from: Step): Step | null {
  return from.layer > 0 ? { slide: from.slide, layer: from.layer - 1 } : null;
}

export function nextSlide(show: Show, from: Step, loop: boolean): Step | null {
  if (from.slide + 1 < show.slides.length) return { slide: from.slide + 1, layer: 0 };
  return loop ? FIRST_STEP : null;
}

export function previousSlide(show: Show, from: Step, loop: boolean): Step | null {
  if (from.slide > 0) return { slide: from.slide - 1, layer: 0 };
  return loop ? { slide: show.slides.length - 1, layer: 0 } : null;
}

export function nextStep(show: Show, from: Step, loop: boolean): Step | null {
  return nextLayer(show, from) ?? nextSlide(show, from, loop);
}

export function previousStep(show: Show, from: Step, loop: boolean): Step | null {
  return previousLayer(from) ?? previousSlide(show, from, loop);
}

function jumpsOf(show: Show, item: Item): (Jump | null)[] {
  if (item.kind === 'key-binding') return [item.action.jump];
  if (item.kind === 'change') return [];
  if (item.kind !== 'timeout') return item.actions.map(({ jump }) => jump);
  return [item.jump, ...objectsOf(show, item.top).flatMap((object) => jumpsOf(show, object))];
}

/** Returns the steps worth preloading while `from` is shown, the most likely first. */
export function likelySteps(show: Show, from: Step, loop: boolean): Step[] {
  const next = nextStep(show, from, loop);
  const buttonTargets = stackOf(show, layerOf(show, from).top)
    .flatMap((item) => jumpsOf(show, item))
    .map((jump) => jump && jumpTarget(show, from, jump));
  const steps = [next, ...buttonTargets, next && nextStep(show, next, loop), nextSlide(show, from, loop)];
  return steps.filter((step) => step !== null);
}
