import type { Show } from '../../../../schema/show/show.ts';

/** A show with durations is a loop to watch, unless it has buttons: then it must wait for them. */
export function autoRunsInKiosk(show: Show, stepSeconds: number | undefined): boolean {
  const timed = [show, ...show.slides.flatMap((slide) => [slide, ...slide.layers])];
  const hasDurations =
    stepSeconds !== undefined || timed.some((part) => part.durationSeconds !== null || part.movieDurationAt);
  return hasDurations && !show.items.some((item) => 'actions' in item && item.actions.length > 0);
}
