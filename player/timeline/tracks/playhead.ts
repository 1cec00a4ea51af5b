import type { PictureSource } from '../../../schema/show/show.ts';

type MovieTiming = Pick<PictureSource, 'delaySeconds' | 'startSeconds' | 'stopSeconds' | 'looping'>;

/** The playback position of a movie. */
export interface Playhead {
  /** The position in the file, from 0 to the movie's length. */
  readonly seconds: number;
  readonly phase: 'waiting' | 'playing' | 'over';
}

/**
 * Maps an object's clock to a position in its movie. As in Present3D, a loop goes back to 0 rather than to `start`, and
 * `stop` also ends a looping movie.
 */
export function playheadAt(timing: MovieTiming, lengthSeconds: number, clockSeconds: number): Playhead {
  const { delaySeconds, startSeconds, stopSeconds } = timing;
  const loops = timing.looping && lengthSeconds > 0;
  const end = Math.max(startSeconds, Math.min(stopSeconds || Infinity, loops ? Infinity : lengthSeconds));
  const reached = Math.min(end, startSeconds + Math.max(0, clockSeconds - delaySeconds));
  const phase = reached >= end ? 'over' : clockSeconds < delaySeconds ? 'waiting' : 'playing';
  // A movie that stops exactly at the end of a pass stays on its last frame.
  const wrapped = reached % lengthSeconds || (phase === 'over' && reached > 0 ? lengthSeconds : 0);
  return { seconds: loops ? wrapped : Math.min(reached, lengthSeconds), phase };
}
