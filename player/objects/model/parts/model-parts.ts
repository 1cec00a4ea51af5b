import { Box3, type Matrix4, Sphere, Vector3 } from 'three';
import { matchesAnyGlob } from '../../../formats/model/names.ts';
import { type PartNode, type Piece, pathTo } from './piece.ts';

/** A piece as it is before any animation has run. Fitting goes by this, so that a walking figure keeps its size. */
interface AtRest {
  readonly positions: Float32Array;
  readonly matrix: Matrix4;
  readonly box: Box3;
  /** The index of the part with which it explodes. */
  readonly part: number;
}

function eachVertex(
  { positions, matrix }: Pick<AtRest, 'positions' | 'matrix'>,
  visit: (vertex: Vector3) => void,
): void {
  const vertex = new Vector3();
  for (let at = 0; at < positions.length; at += 3)
    if (Number.isFinite(vertex.fromArray(positions, at).applyMatrix4(matrix).lengthSq())) visit(vertex);
}

/** Numbers the children of the first node that has several. Nodes that hold nothing to draw, such as cameras, do not count. */
function partNumbers(pieces: readonly Piece[]): number[] {
  const paths = pieces.map(({ node }) => pathTo(node));
  const [first = []] = paths;
  const depth = first.findIndex((node, level) => paths.some((path) => path[level] !== node));
  const numbers = new Map<PartNode | undefined, number>();
  return paths.map((path) => {
    const number = numbers.get(path[depth]) ?? numbers.size;
    numbers.set(path[depth], number);
    return number;
  });
}

/** Knows a model's pieces by their names, and where they go when it explodes. It is plain geometry, and draws nothing. */
export class ModelParts {
  readonly pieces: readonly Piece[];
  /** The number of parts that move apart when the model explodes. */
  readonly partCount: number;
  readonly #atRest: readonly AtRest[];
  /** For each part, this leads from the model's centre to its own. */
  readonly #directions: readonly Vector3[];
  readonly #matches = new Map<readonly string[], readonly boolean[]>();

  constructor(pieces: readonly Piece[]) {
    this.pieces = pieces;
    const numbers = partNumbers(pieces);
    const partBoxes: Box3[] = [];
    this.#atRest = pieces.map((piece, index) => {
      const placed = {
        positions: piece.isDeformed ? piece.positions().slice() : piece.positions(),
        matrix: piece.matrix(),
      };
      const [box, part] = [new Box3(), numbers[index] ?? 0];
      eachVertex(placed, (vertex) => box.expandByPoint(vertex));
      partBoxes[part] = (partBoxes[part] ?? new Box3()).union(box);
      return { ...placed, box, part };
    });
    const center = partBoxes.reduce((whole, box) => whole.union(box), new Box3()).getCenter(new Vector3());
    this.#directions = partBoxes.map((box) => box.getCenter(new Vector3()).sub(center));
    this.partCount = partBoxes.length;
  }

  partOf(piece: number): number {
    return this.#atRest[piece]?.part ?? 0;
  }

  /** Returns the box around a piece, before the model is exploded or animated. */
  boxOf(piece: number): Box3 {
    return this.#atRest[piece]?.box ?? new Box3();
  }

  /** Returns the piece's matrix from before the model is animated. */
  matrixOf(piece: number): Matrix4 {
    return (this.#atRest[piece] as AtRest).matrix;
  }

  /** Returns how far a piece has moved, in the model's coordinates. */
  offsetOf(piece: number, explode: number): Vector3 {
    return (this.#directions[this.partOf(piece)]?.clone() ?? new Vector3()).multiplyScalar(explode);
  }

  /** Says for each piece whether it, or a node above it, has one of these names. */
  matching(patterns: readonly string[]): readonly boolean[] {
    const known = this.#matches.get(patterns);
    if (known) return known;
    const matches = this.pieces.map(({ node }) =>
      pathTo(node).some(({ name, alias = '' }) => matchesAnyGlob(name, patterns) || matchesAnyGlob(alias, patterns)),
    );
    this.#matches.set(patterns, matches);
    return matches;
  }

  /** Lists the pieces that have one of these names, or all of them if there are no names. */
  chosenBy(patterns: readonly string[]): number[] {
    const matches = this.matching(patterns);
    return this.pieces.flatMap((_, index) => (patterns.length === 0 || matches[index] ? index : []));
  }

  /** Returns the smallest sphere about the centre of the pieces' bounding box that holds them, or null if there are none. */
  sphereOf(pieces: readonly number[], explode: number): Sphere | null {
    const moved = pieces.map((index) => {
      const offset = this.offsetOf(index, explode);
      return { index, offset, box: this.boxOf(index).clone().translate(offset) };
    });
    const whole = moved.reduce((all, { box }) => all.union(box), new Box3());
    if (whole.isEmpty()) return null;
    const center = whole.getCenter(new Vector3());
    const reachOf = ({ min, max }: Box3): number => max.clone().sub(center).max(center.clone().sub(min)).lengthSq();
    let farthest = 0;
    // Only a piece whose box reaches beyond the sphere so far can enlarge it, so few vertices are visited.
    const byReach = moved.map((each) => ({ ...each, reach: each.box.isEmpty() ? 0 : reachOf(each.box) }));
    for (const { index, offset, reach } of byReach.sort((a, b) => b.reach - a.reach)) {
      if (reach <= farthest) break;
      const from = center.clone().sub(offset);
      eachVertex(this.#atRest[index] as AtRest, (vertex) => {
        farthest = Math.max(farthest, vertex.distanceToSquared(from));
      });
    }
    return new Sphere(center, Math.sqrt(farthest));
  }
}
