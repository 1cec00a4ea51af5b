import type { ShowObject } from '../../schema/show/show.ts';

export type Eye = 'left' | 'right';

/** The three.js layer of what one eye alone sees. Layer 0 shows in both; mono shows the left eye's. */
export const EYE_LAYER = { left: 1, right: 2 } as const satisfies Record<Eye, number>;

/**
 * How many times their own separation the eyes are apart for an object, as in Present3D. For most it is `viewScale`,
 * which grows with the trackball's distance so that the eyes meet at its centre. A `camera_path` has one eye.
 */
export function eyeScaleOf({ placement }: ShowObject, viewScale: number): number {
  if (placement.path?.camera) return 0;
  return placement.hud ? 1 : viewScale;
}
