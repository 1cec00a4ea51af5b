import type { Playing, Show, ShowObject } from '../../../schema/show/show.ts';
import type { Clocks } from './clocks.ts';

/** A step that begins as a movie ends must not wait for a rounding error. */
const TOLERANCE_SECONDS = 1e-6;

/** On the object's clock. One that loops ends with the pass that it is in at `fromSeconds`. */
function endOf({ delaySeconds, passSeconds, looping }: Playing, fromSeconds: number): number {
  const passesOver = looping ? Math.floor((fromSeconds + TOLERANCE_SECONDS - delaySeconds) / passSeconds) : 0;
  return delaySeconds + (Math.max(0, passesOver) + 1) * passSeconds;
}

/** The show time at which the last of the objects' movies ends; null if none ends after the show time `from`. */
export function lastMovieEnd(show: Show, objects: readonly ShowObject[], clocks: Clocks, from: number): number | null {
  let last = from;
  for (const { id } of objects) {
    const since = clocks[id]?.movingSince ?? from;
    for (const playing of show.playing?.[id] ?? []) last = Math.max(last, since + endOf(playing, from - since));
  }
  return last > from + TOLERANCE_SECONDS ? last : null;
}
