/** The sizes of type, margins and gaps that every theme shares. */
import type { Area } from './parts.ts';

/** The sizes are of an em, in heights of the slide. */
export interface TypeScale {
  readonly slide: Area;
  /** The slide less its margins. The footer lies below it. */
  readonly content: Area;
  readonly cover: number;
  readonly section: number;
  readonly title: number;
  readonly lead: number;
  readonly body: number;
  readonly caption: number;
  readonly footer: number;
  /** The gap between a title and what follows it, and between pictures. Columns have a wider one. */
  readonly gap: number;
  readonly columnGap: number;
}

/** A model's radius at scale 1, as a fraction of the slide's height. */
export const FITTED_RADIUS = 0.7;

const [SIDE_MARGIN, TOP_MARGIN, BOTTOM_MARGIN] = [0.06, 0.08, 0.09];
const WIDE = 16 / 9;

export function typeScaleOf(aspect: number): TypeScale {
  // On a narrower slide the type is smaller, so that about as many words fit as on one of 16:9.
  const unit = Math.min(1, Math.sqrt(aspect / WIDE));
  return {
    slide: { x: 0, y: 0, width: aspect, height: 1 },
    content: {
      x: SIDE_MARGIN * aspect,
      y: TOP_MARGIN,
      width: (1 - 2 * SIDE_MARGIN) * aspect,
      height: 1 - TOP_MARGIN - BOTTOM_MARGIN,
    },
    cover: 0.098 * unit,
    section: 0.088 * unit,
    title: 0.068 * unit,
    lead: 0.045 * unit,
    body: 0.042 * unit,
    caption: 0.028 * unit,
    footer: 0.022 * unit,
    gap: 0.05 * unit,
    columnGap: 0.07 * unit,
  };
}
