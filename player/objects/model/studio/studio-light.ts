import { Quaternion, type Texture, Vector3 } from 'three';
import type { Vec3 } from '../../../../schema/show/show.ts';

/** This says how a model with studio lighting is lit in one frame. */
export interface StudioLight {
  /** The model's own `environment`, prefiltered, or null for the built-in light. */
  readonly environment: Texture | null;
  /** This turns the environment's directions, in which Y is up, into eye space. */
  readonly toEye: Quaternion;
}

/**
 * Khronos's neutral tone mapping keeps colours true up to about 0.8. model-viewer multiplies its own light by this
 * factor, so that a surface that faces the viewer shows its own colour.
 */
export const BUILT_IN_EXPOSURE = 1.3;

/** Returns the turn, in eye space, that moves the light from the viewer to where the light key has put it. */
export function aimedAt(towardsLight: Vec3): Quaternion {
  return new Quaternion().setFromUnitVectors(new Vector3(0, 0, 1), new Vector3(...towardsLight));
}
