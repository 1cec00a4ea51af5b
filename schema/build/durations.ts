import { contentOf } from '../common/checked-tag.ts';
import { DURATION } from '../common/values.ts';
import type { SourcePosition } from '../diagnostics/diagnostic.ts';
import type { Tag } from '../language/tags.ts';

interface Timed {
  durationSeconds: number | null;
  movieDurationAt?: SourcePosition;
}

/** The later tag wins, but seconds that come before `movie` stay, for a step that has no movie. */
export function readDuration<T extends Timed>(timed: T, tag: Tag): T {
  const duration = contentOf(tag, DURATION);
  if (duration === 'movie') timed.movieDurationAt = tag.at;
  else if (duration !== null) {
    timed.durationSeconds = duration;
    delete timed.movieDurationAt;
  }
  return timed;
}
