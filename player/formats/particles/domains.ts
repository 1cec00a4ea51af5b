/** Tests points and steps against the shapes that bounce or remove particles. */
import { Box3, Line3, Matrix3, type Matrix4, Plane, Vector3 } from 'three';
import type { Vec3 } from '../../../schema/show/show.ts';
import type { Domain } from '../geometry/particles.ts';

export interface PlacedDomain {
  contains(point: Vector3): boolean;
  /** If the step from one point to the other passes through the surface, this returns its unit normal there. */
  normalCrossed(from: Vector3, to: Vector3): Vector3 | null;
}

/** A point counts as on a line, or as not in front of a flat shape, within this distance. */
const THICKNESS = 1e-3;

type FlatDomain = Extract<Domain, { plane: unknown }>;

/** Returns a test of whether a point in the shape's plane lies within its outline. */
function outlineOf(domain: FlatDomain, matrix: Matrix4): (point: Vector3) => boolean {
  if (domain.kind === 'plane') return () => true;
  if (domain.kind === 'disk') {
    const center = new Vector3(...domain.center).applyMatrix4(matrix);
    return (point) => point.distanceTo(center) >= domain.radius[0] && point.distanceTo(center) <= domain.radius[1];
  }
  const corner = new Vector3(...domain.corner).applyMatrix4(matrix);
  const turn = new Matrix3().getNormalMatrix(matrix);
  const bases = domain.bases.map((base) => new Vector3(...base).applyMatrix3(turn));
  return (point) => {
    const [u = 0, v = 0] = bases.map((base) => base.dot(point) - base.dot(corner));
    return u >= 0 && v >= 0 && (domain.kind === 'triangle' ? u + v : Math.max(u, v)) <= 1;
  };
}

function placedFlat(domain: FlatDomain, matrix: Matrix4): PlacedDomain {
  const plane = new Plane()
    .setComponents(...domain.plane)
    .normalize()
    .applyMatrix4(matrix);
  const isWithin = outlineOf(domain, matrix);
  return {
    contains: (point) =>
      domain.kind === 'plane'
        ? plane.distanceToPoint(point) >= 0
        : plane.distanceToPoint(point) <= THICKNESS && isWithin(point),
    normalCrossed(from, to) {
      const [before, after] = [plane.distanceToPoint(from), plane.distanceToPoint(to)];
      return before * after < 0 && isWithin(from.clone().lerp(to, before / (before - after))) ? plane.normal : null;
    },
  };
}

export function placedDomain(domain: Domain, matrix: Matrix4): PlacedDomain {
  if ('plane' in domain) return placedFlat(domain, matrix);
  const placed = (point: Vec3): Vector3 => new Vector3(...point).applyMatrix4(matrix);
  if (domain.kind === 'sphere') {
    const center = placed(domain.center);
    const contains = (point: Vector3): boolean => point.distanceTo(center) <= domain.radius;
    return {
      contains,
      normalCrossed: (from, to) => (contains(from) === contains(to) ? null : from.clone().sub(center).normalize()),
    };
  }
  const ends = domain.ends.map(placed);
  const [box, line, nearest] = [new Box3().setFromPoints(ends), new Line3(ends[0], ends[1]), new Vector3()];
  return {
    contains: (point) =>
      domain.kind === 'box'
        ? box.containsPoint(point)
        : line.closestPointToPoint(point, true, nearest).distanceTo(point) < THICKNESS,
    // As in OpenSceneGraph, nothing bounces off a box or a line.
    normalCrossed: () => null,
  };
}
