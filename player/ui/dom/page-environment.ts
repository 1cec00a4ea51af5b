import type { Size } from '../../../schema/show/size.ts';
import type { Environment } from '../../playback/environment.ts';

function devicePixelsOf(canvas: HTMLCanvasElement, entry?: ResizeObserverEntry): Size {
  const { width, height } = canvas.getBoundingClientRect();
  const rough = { width: Math.round(width * devicePixelRatio), height: Math.round(height * devicePixelRatio) };
  // Only the observer knows how the box was snapped to pixels, but it is wrong when the display's scale is emulated.
  const exact = entry?.devicePixelContentBoxSize?.[0];
  const agrees =
    exact && Math.abs(exact.inlineSize - rough.width) <= 2 && Math.abs(exact.blockSize - rough.height) <= 2;
  return agrees ? { width: exact.inlineSize, height: exact.blockSize } : rough;
}

/** Connects a player to the browser window that holds its canvas. */
export function pageEnvironment(canvas: HTMLCanvasElement): Environment {
  const reducedMotion = matchMedia('(prefers-reduced-motion: reduce)');
  return {
    get hidden() {
      return document.hidden;
    },
    get reducedMotion() {
      return reducedMotion.matches;
    },
    canvasSize: () => devicePixelsOf(canvas),
    onCanvasResize(listener) {
      new ResizeObserver(([entry]) => listener(devicePixelsOf(canvas, entry))).observe(
        canvas,
        'devicePixelContentBoxSize' in ResizeObserverEntry.prototype ? { box: 'device-pixel-content-box' } : {},
      );
    },
    onVisibilityChange: (listener) => document.addEventListener('visibilitychange', listener),
    requestFrame: (callback) => void requestAnimationFrame(callback),
  };
}
