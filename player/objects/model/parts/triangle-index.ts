/** Finds where a ray meets one piece, and the piece's nearest point. A dense piece gets a spatial index on first use. */
import { BufferAttribute, BufferGeometry, DoubleSide, type Ray, Vector3 } from 'three';
import { MeshBVH } from 'three-mesh-bvh';
import type { Piece } from './piece.ts';

export interface TriangleHit {
  readonly point: Vector3;
  /** This is true if the ray meets the triangle from inside the piece. */
  readonly isBack: boolean;
}

/** Up to this many triangles are tested one by one. */
const FEW_TRIANGLES = 200;

const indexes = new WeakMap<Piece['triangles'], WeakMap<Float32Array, MeshBVH>>();

/** Building an index reorders the triangles, so it gets a copy of them. */
function buildIndex(triangles: Piece['triangles'], positions: Float32Array): MeshBVH {
  const geometry = new BufferGeometry().setAttribute('position', new BufferAttribute(positions, 3));
  return new MeshBVH(geometry.setIndex(new BufferAttribute(Uint32Array.from(triangles), 1)));
}

function indexOf({ triangles, positions, isDeformed }: Piece): MeshBVH | null {
  if (isDeformed || triangles.length <= 3 * FEW_TRIANGLES) return null;
  const byPositions = indexes.get(triangles) ?? new WeakMap<Float32Array, MeshBVH>();
  const index = byPositions.get(positions()) ?? buildIndex(triangles, positions());
  indexes.set(triangles, byPositions.set(positions(), index));
  return index;
}

/** Lists every hit, in no order. The ray and the hits are in the coordinates of the piece's `positions`. */
export function hitsOn(piece: Piece, ray: Ray): TriangleHit[] {
  const index = indexOf(piece);
  if (index)
    return index
      .raycast(ray, DoubleSide)
      .map(({ point, face }) => ({ point, isBack: (face?.normal.dot(ray.direction) ?? 0) > 0 }));
  const [{ triangles }, positions] = [piece, piece.positions()];
  const [a, b, c, point] = [new Vector3(), new Vector3(), new Vector3(), new Vector3()];
  const hits: TriangleHit[] = [];
  for (let at = 0; at + 2 < triangles.length; at += 3) {
    a.fromArray(positions, 3 * (triangles[at] as number));
    b.fromArray(positions, 3 * (triangles[at + 1] as number));
    c.fromArray(positions, 3 * (triangles[at + 2] as number));
    if (ray.intersectTriangle(a, b, c, false, point))
      hits.push({ point: point.clone(), isBack: b.sub(a).cross(c.sub(a)).dot(ray.direction) > 0 });
  }
  return hits;
}

/** Returns the piece's nearest point to `point`, or null if it has no triangles. */
export function nearestPointOn(piece: Piece, point: Vector3): Vector3 | null {
  if (piece.triangles.length === 0) return null;
  const { triangles, positions } = piece;
  const index = indexOf(piece) ?? buildIndex(triangles, positions());
  return index.closestPointToPoint(point)?.point ?? null;
}
