/** A mesh in pieces that fit the processor's cache, which are simplified twice as fast as the whole. */
import { renumber } from './renumber.ts';

export interface Submesh {
  /** The mesh's number for each of the piece's vertices. */
  readonly vertices: Uint32Array;
  /** By the piece's own numbers. */
  readonly triangles: Uint32Array;
}

const MIN_TRIANGLES = 30_000;
const MAX_PIECES = 16;
/** Vertices where pieces meet cannot be removed, so they must be few. */
const MAX_SHARED = 0.08;

function submeshOf(corners: Uint32Array, scratch: Int32Array): Submesh {
  const triangles = corners.slice();
  return { vertices: renumber([triangles], scratch), triangles };
}

/** They keep the triangles' order. Where that leaps about the mesh, the whole is the only piece. */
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
