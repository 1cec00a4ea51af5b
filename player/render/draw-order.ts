import { type Matrix4, Plane, Vector3 } from 'three';
import type { SceneObject } from '../scene/scene-object.ts';

/** Two depths that differ by less than this fraction count as equal. */
const SAME_DEPTH = 1e-9;

/**
 * A solid or slanted object sorts by its centre. A flat one that is parallel to the slide sorts by where its plane cuts
 * the slide's axis, so that all objects in one plane tie, however the view is turned.
 */
function sortDepth({ shape, sphere, group }: SceneObject, slideAxis: { origin: Vector3; direction: Vector3 }): number {
  const normal = new Vector3().setFromMatrixColumn(group.matrix, 1).normalize();
  const slant = normal.dot(slideAxis.direction);
  if (shape === 'solid' || Math.abs(slant) < 1 - SAME_DEPTH) return -sphere.center.z;
  const along =
    -new Plane().setFromNormalAndCoplanarPoint(normal, sphere.center).distanceToPoint(slideAxis.origin) / slant;
  return -(slideAxis.origin.z + along * slideAxis.direction.z);
}

/**
 * Sets the render order, so that translucent objects are drawn from back to front, and at one depth in the order of the
 * show.
 */
export function orderForDrawing(sceneObjects: readonly SceneObject[], view: Matrix4): void {
  const axis = {
    origin: new Vector3().setFromMatrixPosition(view),
    direction: new Vector3(0, 1, 0).transformDirection(view),
  };
  sceneObjects
    .map((sceneObject) => ({ sceneObject, depth: sortDepth(sceneObject, axis) }))
    .sort((a, b) => (Math.abs(a.depth - b.depth) <= SAME_DEPTH * Math.abs(a.depth) ? 0 : b.depth - a.depth))
    .forEach(({ sceneObject }, order) => {
      sceneObject.group.renderOrder = order;
    });
}
