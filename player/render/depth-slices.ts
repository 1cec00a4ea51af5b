import type { Sphere } from 'three';
import type { EyeView } from '../camera/eye-views.ts';
import { eyeScaleOf } from '../camera/eyes.ts';
import type { SceneObject } from '../scene/scene-object.ts';

export interface DepthSlice {
  readonly near: number;
  readonly far: number;
}

/** The largest ratio of far to near distance that a 24-bit depth buffer resolves well. */
const MOST_FAR_TO_NEAR = 4000;
const MOST_SLICES = 8;
/** How near the eye may come to the parts of an object that it is inside. */
const NEAREST_METRES = 0.005;
const SLACK = 1.02;

/**
 * Returns the ranges of depth in which to draw objects with these eye-space bounds, the farthest first. One range
 * serves a usual slide. A caption in front of a planet needs several, and each gets the whole depth buffer.
 */
export function depthSlices(spheres: readonly Sphere[]): DepthSlice[] {
  let [near, far] = [Infinity, 0];
  for (const { center, radius } of spheres) {
    const back = radius - center.z;
    if (!(radius > 0 && back > 0 && Number.isFinite(back))) continue;
    far = Math.max(far, back * SLACK);
    near = Math.min(near, Math.max((-center.z - radius) / SLACK, Math.min(NEAREST_METRES, back / 100)));
  }
  if (far === 0) return [];
  near = Math.max(near, far / MOST_FAR_TO_NEAR ** MOST_SLICES);
  const count = Math.max(1, Math.ceil(Math.log(far / near) / Math.log(MOST_FAR_TO_NEAR)));
  const edge = (index: number): number => far * (near / far) ** (index / count);
  // The slices overlap slightly, because a surface that crosses from one to the next would otherwise show a crack.
  return Array.from({ length: count }, (_, index) => ({ near: edge(index + 1) * 0.9995, far: edge(index) }));
}

/** Returns the objects' bounding spheres, with their depth measured from the view's eye along its axis. */
export function spheresSeenBy(
  { position, rotation }: EyeView,
  sceneObjects: readonly SceneObject[],
  viewScale: number,
): Sphere[] {
  if (rotation.w === 1 && position.z === 0) return sceneObjects.map(({ extent }) => extent);
  const toFrustum = rotation.clone().invert();
  return sceneObjects.map(({ object, extent }) => {
    const seen = extent.clone();
    seen.center.addScaledVector(position, -eyeScaleOf(object, viewScale)).applyQuaternion(toFrustum);
    return seen;
  });
}
