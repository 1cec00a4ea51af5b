/** Fits the slide into a window. */

import type { Size } from '../../schema/show/size.ts';
import type { Fit, SlideGeometry } from '../protocol/session.ts';
import type { SlidePointer } from '../protocol/snapshot.ts';

/** A rectangle in device pixels, measured from the lower left corner. */
export interface Rectangle extends Size {
  readonly x: number;
  readonly y: number;
}

export interface Framing {
  readonly slide: Rectangle;
  /** The area that the scene is drawn in: the slide's rectangle, plus the margins if the fit is `extend`. */
  readonly viewport: Rectangle;
}

export function frameSlide(area: Rectangle, slide: SlideGeometry, fit: Fit): Framing {
  if (fit === 'stretch') return { slide: area, viewport: area };
  const pixelsPerMetre = Math.min(area.width / slide.width, area.height / slide.height);
  // Margins are whole pixels and equal on both sides, so one of much less than a pixel is dropped.
  const margin = (length: number, metres: number): number =>
    Math.min(Math.floor((length - metres * pixelsPerMetre) / 2 + 0.25), Math.floor((length - 1) / 2));
  const [x, y] = [margin(area.width, slide.width), margin(area.height, slide.height)];
  const whole = { x: area.x + x, y: area.y + y, width: area.width - 2 * x, height: area.height - 2 * y };
  return { slide: whole, viewport: fit === 'extend' ? area : whole };
}

/** Converts a pixel to a pointer position, which runs from -1 to 1 across the slide. */
export function pointerOn({ slide }: Framing, pixelX: number, pixelY: number): SlidePointer {
  return { x: ((pixelX - slide.x) / slide.width) * 2 - 1, y: ((pixelY - slide.y) / slide.height) * 2 - 1 };
}
