import type { Size } from '../../schema/show/size.ts';

/** Describes all that playback needs from the page around its canvas. A page passes in the real one, and tests pass a fake. */
export interface Environment {
  /** The window cannot be seen, so it gets no animation frames. */
  readonly hidden: boolean;
  /** The user has asked the system for less motion. */
  readonly reducedMotion: boolean;
  /** Measures the canvas, in device pixels. */
  canvasSize(): Size;
  onCanvasResize(listener: (size: Size) => void): void;
  onVisibilityChange(listener: () => void): void;
  /** Calls `callback` once, at the display's next frame. */
  requestFrame(callback: () => void): void;
}
