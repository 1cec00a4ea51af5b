import type { ShowObject } from '../../schema/show/show.ts';

export type Eye = 'left' | 'right';

/**
 * The three.js layers for things that only one eye sees. Both eyes see layer 0, and mono shows the left eye's layer.
 */
export const EYE_LAYER = { left: 1, right: 2 } as const satisfies Record<Eye, number>;

/**
 * Returns the factor by which the eye separation is multiplied for an object, as in Present3D. For most objects it is
 * `viewScale`, which grows with the trackball's distance so that the eyes converge on its centre. An object with a
 * `camera_path` gets no separation.
 */
export function eyeScaleOf({ placement }: ShowObject, viewScale: number): number {
  if (placement.path?.camera) return 0;
  return placement.hud ? 1 : viewScale;
}
