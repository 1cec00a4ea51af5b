/** The one picture that best stands for a step. */
import type { Placement, Show, ShowObject } from '../../schema/show/show.ts';
import type { Moment } from './moment.ts';
import { objectsAt, slideOf } from './steps/steps.ts';
import type { Step } from './steps/when.ts';

const SETTLED_SECONDS = 86_400;
/** Past the black with which many movies open. */
const UNDER_WAY_SECONDS = 1;

/** A fade is shown at its end; one that loops, or that comes and goes again, at its strongest. */
function fadeSeconds({ fade, materialTiming: { offsetSeconds, multiplier, loopMode } }: Placement): number {
  const passes = fade[0]?.[1] === 0 && fade.at(-1)?.[1] === 0;
  if (fade.length === 0 || multiplier === 0 || (loopMode === 'none' && !passes)) return SETTLED_SECONDS;
  const [seconds] = fade.reduce((strongest, key) => (key[1] > strongest[1] ? key : strongest));
  return offsetSeconds + seconds / multiplier;
}

function motionSeconds(object: ShowObject): number {
  const { path } = object.placement;
  if (path?.timing.loopMode === 'none' && !path.loopsIfStill) return SETTLED_SECONDS;
  return UNDER_WAY_SECONDS + (object.kind === 'picture' ? object.left.delaySeconds : 0);
}

/** Its clocks stand still, so nothing in it plays. */
export function posterMoment(show: Show, step: Step): Moment {
  const objects = objectsAt(show, step).map((object) => ({
    object,
    seconds: fadeSeconds(object.placement),
    motionSeconds: motionSeconds(object),
  }));
  return { color: slideOf(show, step).color, objects, running: false };
}
