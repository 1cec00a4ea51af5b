/** Finds what a ray meets in a model, as it is arranged: exploded, cut open, and with some parts faint or gone. */
import { Box3, Matrix4, type Ray, Vector3 } from 'three';
import { type Arrangement, opacityOf } from './arrangement.ts';
import type { ModelParts } from './model-parts.ts';
import type { Piece } from './piece.ts';
import { hitsOn } from './triangle-index.ts';

export interface PartHit {
  readonly piece: number;
  /** The point, in the model's coordinates, where it lies before the model explodes. */
  readonly point: Vector3;
  /** The distance along the ray, in the model's units. */
  readonly distance: number;
  readonly opacity: number;
}

export interface RayOptions {
  /** A ray that passes this near to a line's end, a point or a splat hits it. Without this, they are never hit. */
  readonly pointTolerance?: number;
  /** If this is true, the model's animation may have moved the pieces out of the boxes that they have at rest. */
  readonly animated?: boolean;
}

function pointsNear(piece: Piece, ray: Ray, tolerance: number): Vector3[] {
  const [positions, matrix, point] = [piece.positions(), piece.matrix(), new Vector3()];
  const near: Vector3[] = [];
  for (let at = 0; at < positions.length; at += 3)
    if (ray.distanceSqToPoint(point.fromArray(positions, at).applyMatrix4(matrix)) <= tolerance ** 2)
      near.push(point.clone());
  return near;
}

/** Returns the first point of the piece that the ray sees. Both are in the model's coordinates. */
function firstPoint(
  piece: Piece,
  ray: Ray,
  { region, capped }: Arrangement,
  { pointTolerance }: RayOptions,
): Vector3 | null {
  const matrix = piece.matrix();
  const hits =
    piece.triangles.length > 0
      ? hitsOn(piece, ray.clone().applyMatrix4(new Matrix4().copy(matrix).invert()))
      : pointsNear(piece, ray, pointTolerance ?? 0).map((point) => ({ point, isBack: false }));
  if (piece.triangles.length > 0) for (const { point } of hits) point.applyMatrix4(matrix);
  const along = (point: Vector3): number => point.distanceTo(ray.origin);
  hits.sort((a, b) => along(a.point) - along(b.point));
  if (!region) return hits[0]?.point ?? null;
  const entry = region.containsPoint(ray.origin) ? ray.origin : ray.intersectBox(region, new Vector3());
  if (!entry) return null;
  const next = hits.findIndex(({ point }) => along(point) >= along(entry));
  const [before, after] = [hits[next - 1], hits[next]];
  // A ray that is inside the piece where it enters the region meets the face of the cut.
  if (capped && before && !before.isBack && after?.isBack) return entry;
  return after && region.containsPoint(after.point) ? after.point : null;
}

/** Lists the first hit on each piece that shows, the nearest first. The ray is in the model's coordinates. */
export function hitsAlong(ray: Ray, parts: ModelParts, arrangement: Arrangement, options: RayOptions = {}): PartHit[] {
  const { pointTolerance = 0, animated = false } = options;
  const [hits, own, box] = [[] as PartHit[], ray.clone(), new Box3()];
  for (const [index, piece] of parts.pieces.entries()) {
    if (piece.triangles.length === 0 && pointTolerance === 0) continue;
    own.origin.copy(ray.origin).sub(parts.offsetOf(index, arrangement.explode));
    if (!animated && !own.intersectsBox(box.copy(parts.boxOf(index)).expandByScalar(pointTolerance))) continue;
    const opacity = opacityOf(arrangement, index);
    const point = opacity > 0 && piece.isShown() ? firstPoint(piece, own, arrangement, options) : null;
    if (point) hits.push({ piece: index, point, distance: point.distanceTo(own.origin), opacity });
  }
  return hits.sort((a, b) => a.distance - b.distance);
}

/** Returns the hit that a person means: the nearest solid one, or else the nearest faint one. */
export function meantHit<Hit extends PartHit>(hits: readonly Hit[]): Hit | null {
  return hits.find(({ opacity }) => opacity > 0.5) ?? hits[0] ?? null;
}
