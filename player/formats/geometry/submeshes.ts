/** A mesh in pieces that fit the processor's cache, which are simplified twice as fast as the whole. */
import { renumber } from './renumber.ts';

export interface Piece {
  /** The mesh's number for each of the piece's vertices. */
  readonly vertices: Uint32Array;
  /** By the piece's own numbers. */
  readonly triangles: Uint32Array;
}

const FEWEST_TRIANGLES = 30_000;
const MOST_PIECES = 16;
/** Vertices where pieces meet cannot be removed, so they must be few. */
const MOST_SHARED = 0.08;

function pieceOf(corners: Uint32Array, scratch: Int32Array): Piece {
  const triangles = corners.slice();
  return { vertices: renumber([triangles], scratch), triangles };
}

/** They keep the triangles' order. Where that leaps about the mesh, the whole is the only piece. */
export function piecesOf(triangles: Uint32Array, vertexCount: number): Piece[] {
  const scratch = new Int32Array(vertexCount);
  const whole = pieceOf(triangles, scratch);
  const count = Math.min(MOST_PIECES, Math.floor(triangles.length / 3 / FEWEST_TRIANGLES));
  if (count < 2) return [whole];
  const length = 3 * Math.ceil(triangles.length / 3 / count);
  const pieces = Array.from({ length: count }, (_, index) =>
    pieceOf(triangles.subarray(index * length, (index + 1) * length), scratch),
  );
  const vertices = pieces.reduce((sum, piece) => sum + piece.vertices.length, 0);
  return vertices <= whole.vertices.length * (1 + MOST_SHARED) ? pieces : [whole];
}
