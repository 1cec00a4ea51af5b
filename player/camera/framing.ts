/** Where the slide goes in a window. */

import type { Size } from '../../schema/show/size.ts';
import type { Fit, SlideGeometry } from '../protocol/session.ts';
import type { SlidePointer } from '../protocol/snapshot.ts';

/** In device pixels, from the lower left. */
export interface Rectangle extends Size {
  readonly x: number;
  readonly y: number;
}

export interface Framing {
  readonly slide: Rectangle;
  /** Where the scene is drawn: the slide, or with `extend` the margins too. */
  readonly viewport: Rectangle;
}

export function frameSlide(area: Rectangle, slide: SlideGeometry, fit: Fit): Framing {
  if (fit === 'stretch') return { slide: area, viewport: area };
  const pixelsPerMetre = Math.min(area.width / slide.width, area.height / slide.height);
  // Whole margins, the same on both sides. One of under a pixel is no margin.
  const margin = (length: number, metres: number): number =>
    Math.min(Math.floor((length - metres * pixelsPerMetre) / 2 + 0.25), Math.floor((length - 1) / 2));
  const [x, y] = [margin(area.width, slide.width), margin(area.height, slide.height)];
  const whole = { x: area.x + x, y: area.y + y, width: area.width - 2 * x, height: area.height - 2 * y };
  return { slide: whole, viewport: fit === 'extend' ? area : whole };
}

export function pointerOn({ slide }: Framing, pixelX: number, pixelY: number): SlidePointer {
  return { x: ((pixelX - slide.x) / slide.width) * 2 - 1, y: ((pixelY - slide.y) / slide.height) * 2 - 1 };
}
