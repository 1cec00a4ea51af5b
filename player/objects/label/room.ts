import type { Area } from '../../layout/parts.ts';
import type { SlideGeometry } from '../../protocol/session.ts';

/** A label keeps this far from the slide's edge, in heights of the slide. */
const MARGIN = 0.02;

/** Returns the area in which a label may lie anywhere on the slide. */
export function slideRoom({ width, height }: SlideGeometry): Area {
  return { x: MARGIN, y: MARGIN, width: width / height - 2 * MARGIN, height: 1 - 2 * MARGIN };
}

/** Returns the part of an area in which a label may lie. An area that is off the slide gives the whole slide. */
export function roomIn(area: Area | null, slide: SlideGeometry): Area {
  const whole = slideRoom(slide);
  if (!area) return whole;
  const [x, y] = [Math.max(area.x, whole.x), Math.max(area.y, whole.y)];
  const width = Math.min(area.x + area.width, whole.x + whole.width) - x;
  const height = Math.min(area.y + area.height, whole.y + whole.height) - y;
  return width > 0 && height > 0 ? { x, y, width, height } : whole;
}
