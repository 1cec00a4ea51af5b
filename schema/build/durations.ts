import { contentOf } from '../common/checked-tag.ts';
import { DURATION } from '../common/values.ts';
import type { SourcePosition } from '../diagnostics/diagnostic.ts';
import type { Tag } from '../language/tags.ts';

interface Timed {
  durationSeconds: number | null;
  movieDurationAt?: SourcePosition;
}

/**
 * Applies a `<duration>` tag. A later tag overrides an earlier one, except that `movie` keeps the earlier seconds for
 * steps that have no movie.
 */
export function readDuration<T extends Timed>(timed: T, tag: Tag): T {
  const duration = contentOf(tag, DURATION);
  if (duration === 'movie') timed.movieDurationAt = tag.at;
  else if (duration !== null) {
    timed.durationSeconds = duration;
    delete timed.movieDurationAt;
  }
  return timed;
}
