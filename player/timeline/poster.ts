/** Chooses the frame that best represents a step, for thumbnails and printed pages. */
import type { Placement, Show, ShowObject } from '../../schema/show/show.ts';
import type { Moment } from './moment.ts';
import { changeProgress } from './steps/changes.ts';
import { variablesAt } from './steps/properties.ts';
import { objectsAt, slideOf } from './steps/steps.ts';
import type { Step } from './steps/when.ts';

/** After a day, any animation that has an end has reached it. */
const SETTLED_SECONDS = 86_400;
/** Many movies open with black, so the poster is taken this far in. */
const POSTER_OFFSET_SECONDS = 1;

/**
 * Returns a time after the fade's end. For a fade that loops, or fades in and out again, returns the time of its peak.
 */
function fadeSeconds({ fade, materialTiming: { offsetSeconds, multiplier, loopMode } }: Placement): number {
  const fadesInAndOut = fade[0]?.[1] === 0 && fade.at(-1)?.[1] === 0;
  if (fade.length === 0 || multiplier === 0 || (loopMode === 'none' && !fadesInAndOut)) return SETTLED_SECONDS;
  const [seconds] = fade.reduce((strongest, key) => (key[1] > strongest[1] ? key : strongest));
  return offsetSeconds + seconds / multiplier;
}

function hasPathWithEnd({ placement: { path } }: ShowObject): boolean {
  return path?.timing.loopMode === 'none' && !path.loopsIfStill;
}

function motionSeconds(object: ShowObject): number {
  if (hasPathWithEnd(object)) return SETTLED_SECONDS;
  return POSTER_OFFSET_SECONDS + (object.kind === 'picture' ? object.left.delaySeconds : 0);
}

/** Returns the step's poster frame. Its clocks are stopped, so nothing in it plays. */
export function posterMoment(show: Show, step: Step): Moment {
  const objects = objectsAt(show, step).map((object) => ({
    object,
    seconds: fadeSeconds(object.placement),
    motionSeconds: motionSeconds(object),
    ...variablesAt(show, step, object),
  }));
  return { color: slideOf(show, step).color, objects, changes: changeProgress(show, step), running: false };
}

/** Returns the moment as it is once its fades, its changes, its property animations, its transition and the paths that have an end are over. */
export function settledMoment({ color, objects, changes, running }: Moment): Moment {
  const settled = objects.map((timed) => ({
    ...timed,
    seconds: fadeSeconds(timed.object.placement),
    motionSeconds: hasPathWithEnd(timed.object) ? SETTLED_SECONDS : timed.motionSeconds,
    ...(timed.variables?.end && { variables: timed.variables.end.variables }),
  }));
  const ended = changes?.running.map((layer) => ({ ...layer, seconds: SETTLED_SECONDS + layer.lengthSeconds })) ?? [];
  return { color, objects: settled, changes: changes && { ...changes, running: ended }, running };
}
