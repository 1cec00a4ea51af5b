/** Finds the faces that SketchUp writes twice, back to back, to give each side a material of its own. */
import type { Mesh } from '../../../model/description.ts';
import { toolsOf } from '../document/asset.ts';
import type { Shape } from './geometry.ts';

/** Calls `visit` with a number for each triangle, which is the same from whichever corner it starts, and its reverse's. */
function visitTriangles({ positions, origin, triangles }: Mesh, visit: (key: number, reverse: number) => void): void {
  const keyOfCorner = (corner: number): number => {
    const start = (triangles[corner] as number) * 3;
    const along = (axis: 0 | 1 | 2): number => (positions.values[start + axis] as number) + origin[axis];
    return along(0) + Math.PI * along(1) + Math.E * along(2);
  };
  const keyOf = (a: number, b: number, c: number): number => {
    if (a <= b && a <= c) return a + Math.SQRT2 * b + Math.LN10 * c;
    return keyOf(b, c, a);
  };
  for (let corner = 0; corner < triangles.length; corner += 3) {
    const [a, b, c] = [keyOfCorner(corner), keyOfCorner(corner + 1), keyOfCorner(corner + 2)];
    if (!Number.isNaN(a + b + c)) visit(keyOf(a, b, c), keyOf(c, b, a));
  }
}

/** The search takes time, so it has a limit on the corners in one node. No SketchUp component comes near its own. */
const MAX_CORNERS = { sketchUp: 15_000_000, other: 300_000 };

function backedAmong(meshes: readonly Mesh[]): Set<Mesh> {
  const keys = new Set<number>();
  for (const mesh of meshes) visitTriangles(mesh, (key) => keys.add(key));
  const isBacked = (mesh: Mesh): boolean => {
    let all = true;
    visitTriangles(mesh, (_, reverse) => {
      all &&= keys.has(reverse);
    });
    return all;
  };
  return new Set(meshes.filter(isBacked));
}

/** Many nodes can hold the same meshes, so the latest result is kept under the first of them. */
const results = new WeakMap<Mesh, { readonly meshes: readonly Mesh[]; readonly backed: Set<Mesh> }>();

/** Returns the meshes of which every triangle has another at its back. Their own backs must not be drawn. */
export function backedMeshesOf(shapes: readonly Shape[]): Set<Mesh> {
  const meshes = shapes.map(({ mesh }) => mesh).filter(({ triangles }) => triangles.length > 0);
  const [first, second] = meshes;
  if (!first || !second) return new Set();
  const known = results.get(first);
  if (known?.meshes.length === meshes.length && known.meshes.every((mesh, at) => mesh === meshes[at]))
    return known.backed;
  const isSketchUp = shapes.some(({ geometry }) => /SketchUp/i.test(toolsOf(geometry)));
  const corners = meshes.reduce((sum, { triangles }) => sum + triangles.length, 0);
  const backed = corners > MAX_CORNERS[isSketchUp ? 'sketchUp' : 'other'] ? new Set<Mesh>() : backedAmong(meshes);
  results.set(first, { meshes, backed });
  return backed;
}
