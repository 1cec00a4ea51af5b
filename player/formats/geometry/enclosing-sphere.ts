import { Box3, Sphere, Vector3 } from 'three';

/**
 * Returns the smallest sphere about the centre of the vertices' bounding box that holds them all, or `fallback` if there
 * are none. `eachVertex` is called twice, and may hand over the same vector each time.
 */
export function enclosingSphere(eachVertex: (visit: (vertex: Vector3) => void) => void, fallback: Sphere): Sphere {
  const box = new Box3();
  eachVertex((vertex) => Number.isFinite(vertex.lengthSq()) && box.expandByPoint(vertex));
  if (box.isEmpty()) return fallback;
  const center = box.getCenter(new Vector3());
  let farthest = 0;
  eachVertex((vertex) => {
    const squared = vertex.distanceToSquared(center);
    if (squared > farthest && Number.isFinite(squared)) farthest = squared;
  });
  return new Sphere(center, Math.sqrt(farthest));
}
