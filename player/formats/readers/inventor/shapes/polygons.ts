/** Computes normals for polygons that have none, and triangulates polygons that may be concave. */
import { Vector3 } from 'three';
import type { Vec3 } from '../../../../../schema/show/show.ts';
import { polygonNormal, triangulate } from '../../../geometry/triangulate.ts';

export type Polygon = readonly Vec3[];

/** This bounds work that grows quadratically. A point where more faces meet is not smoothed. */
const MAX_FACES_AT_A_POINT = 512;
const ONE_TRIANGLE = [0, 1, 2];
const normal = new Float64Array(3);

function coordinatesOf(polygon: Polygon): number[] {
  const coordinates: number[] = [];
  for (const [x, y, z] of polygon) coordinates.push(x, y, z);
  return coordinates;
}

function normalOf(polygon: Polygon): Vector3 {
  polygonNormal(coordinatesOf(polygon), polygon.length, normal);
  return new Vector3().fromArray(normal).normalize();
}

/**
 * Returns a function that gives the normal at a polygon's corner. It averages the normals of the polygons that meet
 * there at less than the crease angle. Unlike `creaseNormals`, it gives each the same weight and joins points by their
 * position, as Present3D does.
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

/**
 * Returns three corner indices for each triangle, with the polygon's winding. The `faceType` hint is not trusted, since
 * its default is `CONVEX` and many files with concave faces leave it so.
 */
export function trianglesOf(polygon: Polygon): readonly number[] {
  return polygon.length === 3 ? ONE_TRIANGLE : triangulate(coordinatesOf(polygon), polygon.length);
}
