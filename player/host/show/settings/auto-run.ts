import type { Show } from '../../../../schema/show/show.ts';

/**
 * Decides whether a kiosk starts auto-run without being asked. A show with durations is meant to play by itself, unless
 * it has buttons, in which case it waits for a visitor.
 */
export function autoRunsInKiosk(show: Show, stepSeconds: number | undefined): boolean {
  const timed = [show, ...show.slides.flatMap((slide) => [slide, ...slide.layers])];
  const hasDurations =
    stepSeconds !== undefined || timed.some((part) => part.durationSeconds !== null || part.movieDurationAt);
  return hasDurations && !show.items.some((item) => 'actions' in item && item.actions.length > 0);
}
