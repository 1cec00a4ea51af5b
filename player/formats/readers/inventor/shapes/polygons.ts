/** Computes normals for polygons that have none, and triangulates polygons that may be concave. */
import { ShapeUtils, Vector2, Vector3 } from 'three';
import type { Vec3 } from '../../../../../schema/show/show.ts';

export type Polygon = readonly Vec3[];

/**
 * These two limits bound work that grows quadratically. A point where more faces meet is not smoothed, and a polygon
 * with more corners is treated as convex.
 */
const MAX_FACES_AT_A_POINT = 512;
const MAX_CONCAVE_CORNERS = 4096;

/** The normal points to the side from which the corners appear anticlockwise. */
function normalOf(polygon: Polygon): Vector3 {
  const [normal, from, to] = [new Vector3(), new Vector3(), new Vector3()];
  const origin = new Vector3(...(polygon[0] ?? []));
  for (const point of polygon) {
    normal.add(from.copy(to).cross(to.fromArray(point).sub(origin)));
  }
  return normal.normalize();
}

/**
 * Returns a function that gives the normal at a polygon's corner. It averages the normals of the polygons that meet
 * there at less than the crease angle.
 */
export function smoother(polygons: readonly Polygon[], creaseRadians: number): (polygon: number, at: Vec3) => Vector3 {
  const normals = polygons.map(normalOf);
  const meeting = new Map<string, Vector3[]>();
  for (const [index, polygon] of creaseRadians > 0 ? polygons.entries() : []) {
    for (const point of polygon) {
      const key = point.join();
      const list = meeting.get(key) ?? [];
      list.push(normals[index] as Vector3);
      meeting.set(key, list);
    }
  }
  const least = Math.cos(Math.min(creaseRadians, Math.PI));
  return (polygon, point) => {
    const own = normals[polygon] as Vector3;
    const others = creaseRadians > 0 ? meeting.get(point.join()) : null;
    if (!others || others.length > MAX_FACES_AT_A_POINT) return own;
    const sum = own.clone();
    for (const other of others) if (other !== own && other.dot(own) > least) sum.add(other);
    return sum.normalize();
  };
}

/** Returns three corner indices for each triangle. The triangles have the same winding as the polygon. */
export function triangulate(polygon: Polygon, convex: boolean): number[] {
  if (convex || polygon.length === 3 || polygon.length > MAX_CONCAVE_CORNERS) {
    return polygon.slice(2).flatMap((_, index) => [0, index + 1, index + 2]);
  }
  const normal = normalOf(polygon);
  const across = new Vector3(...(Math.abs(normal.x) < 0.5 ? [1, 0, 0] : [0, 1, 0])).cross(normal);
  const up = normal.clone().cross(across);
  const flat = polygon.map((point) => new Vector2(across.dot(new Vector3(...point)), up.dot(new Vector3(...point))));
  if (!flat.every(({ x, y }) => Number.isFinite(x + y))) return [];
  return ShapeUtils.triangulateShape([...flat], []).flatMap((triangle) =>
    ShapeUtils.isClockWise(triangle.map((corner) => flat[corner] as Vector2)) ? triangle.toReversed() : triangle,
  );
}
