import type { Playing, Show, ShowObject } from '../../../schema/show/show.ts';
import type { Clocks } from './clocks.ts';

/** Without this, rounding could make a step that begins just as a movie ends wait for that movie. */
const TOLERANCE_SECONDS = 1e-6;

/** Returns when the movie ends, on the object's clock. A looping movie ends with the pass it is in at `fromSeconds`. */
function endOf({ delaySeconds, passSeconds, looping }: Playing, fromSeconds: number): number {
  const passesOver = looping ? Math.floor((fromSeconds + TOLERANCE_SECONDS - delaySeconds) / passSeconds) : 0;
  return delaySeconds + (Math.max(0, passesOver) + 1) * passSeconds;
}

/** Returns the show time at which the last of the objects' movies ends, or null if none ends after show time `from`. */
export function lastMovieEnd(show: Show, objects: readonly ShowObject[], clocks: Clocks, from: number): number | null {
  let last = from;
  for (const { id } of objects) {
    const since = clocks[id]?.movingSince ?? from;
    for (const playing of show.playing?.[id] ?? []) last = Math.max(last, since + endOf(playing, from - since));
  }
  return last > from + TOLERANCE_SECONDS ? last : null;
}
