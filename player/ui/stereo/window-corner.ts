/**
 * Finds the page's position on the display. Interlaced and checkerboard stereo need it, because there the display
 * assigns each of its pixels to one eye.
 */
import type { ScreenPixel } from '../../camera/eye-views.ts';

/** The position is polled, because a browser has no event for a window that moves. */
const POLL_MILLISECONDS = 250;

/**
 * Returns the page's top left corner in device pixels. A browser rounds the window's position down to whole CSS pixels,
 * so on a scaled display this is the first pixel that it could be. The window's frame is assumed to be as thick at the
 * bottom as at the sides.
 */
function cornerNow(): ScreenPixel {
  if (innerWidth === screen.width && innerHeight === screen.height) return { column: 0, row: 0 };
  const pixels = (cssPixels: number): number => Math.ceil(cssPixels * devicePixelRatio - 0.01);
  const border = (outerWidth - innerWidth) / 2;
  return {
    column: pixels(screenX) + pixels(border),
    row: pixels(screenY) + pixels(outerHeight - innerHeight - border),
  };
}

/** Calls `moved` at once and after each move, until `signal` aborts. */
export function watchCorner(moved: (corner: ScreenPixel) => void, signal: AbortSignal): void {
  let known: ScreenPixel | undefined;
  const check = (): void => {
    const corner = cornerNow();
    if (corner.column === known?.column && corner.row === known.row) return;
    known = corner;
    moved(corner);
  };
  check();
  const timer = setInterval(check, POLL_MILLISECONDS);
  signal.addEventListener('abort', () => clearInterval(timer));
}
