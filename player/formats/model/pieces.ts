/** A mesh in pieces that fit the processor's cache, which are simplified twice as fast as the whole. */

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

/** `own` is all −1, and is left so. */
function pieceOf(corners: Uint32Array, own: Int32Array): Piece {
  const [vertices, triangles] = [new Uint32Array(corners.length), new Uint32Array(corners.length)];
  let count = 0;
  for (let at = 0; at < corners.length; at++) {
    const vertex = corners[at] as number;
    if (own[vertex] === -1) {
      own[vertex] = count;
      vertices[count++] = vertex;
    }
    triangles[at] = own[vertex] as number;
  }
  for (let at = 0; at < count; at++) own[vertices[at] as number] = -1;
  return { vertices: vertices.slice(0, count), triangles };
}

/** They keep the triangles' order. Where that leaps about the mesh, the whole is the only piece. */
export function piecesOf(triangles: Uint32Array, vertexCount: number): Piece[] {
  const own = new Int32Array(vertexCount).fill(-1);
  const whole = pieceOf(triangles, own);
  const count = Math.min(MOST_PIECES, Math.floor(triangles.length / 3 / FEWEST_TRIANGLES));
  if (count < 2) return [whole];
  const length = 3 * Math.ceil(triangles.length / 3 / count);
  const pieces = Array.from({ length: count }, (_, index) =>
    pieceOf(triangles.subarray(index * length, (index + 1) * length), own),
  );
  const vertices = pieces.reduce((sum, piece) => sum + piece.vertices.length, 0);
  return vertices <= whole.vertices.length * (1 + MOST_SHARED) ? pieces : [whole];
}
