/**
 * Splits a mesh into submeshes that fit the CPU's cache. Simplifying those is twice as fast as simplifying the whole.
 */
import { renumber } from './renumber.ts';

export interface Submesh {
  /** This maps each of the submesh's vertices to its index in the whole mesh. */
  readonly vertices: Uint32Array;
  /** These are indices into the submesh's own `vertices`. */
  readonly triangles: Uint32Array;
}

const MIN_TRIANGLES = 30_000;
const MAX_PIECES = 16;
/**
 * Splitting may duplicate at most this fraction of the vertices, since a vertex where submeshes meet cannot be
 * simplified away.
 */
const MAX_SHARED = 0.08;

function submeshOf(corners: Uint32Array, scratch: Int32Array): Submesh {
  const triangles = corners.slice();
  return { vertices: renumber([triangles], scratch), triangles };
}

/**
 * Splits the triangles into consecutive ranges. If the mesh is small, or its triangles are in no spatial order, the
 * whole mesh is the only submesh.
 */
export function splitMesh(triangles: Uint32Array, vertexCount: number): Submesh[] {
  const scratch = new Int32Array(vertexCount);
  const whole = submeshOf(triangles, scratch);
  const count = Math.min(MAX_PIECES, Math.floor(triangles.length / 3 / MIN_TRIANGLES));
  if (count < 2) return [whole];
  const length = 3 * Math.ceil(triangles.length / 3 / count);
  const submeshes = Array.from({ length: count }, (_, index) =>
    submeshOf(triangles.subarray(index * length, (index + 1) * length), scratch),
  );
  const vertices = submeshes.reduce((sum, submesh) => sum + submesh.vertices.length, 0);
  return vertices <= whole.vertices.length * (1 + MAX_SHARED) ? submeshes : [whole];
}
