/** Cuts a list of polygon faces into triangles. */
import { intList } from './growable-array.ts';
import { innerEdgesOf, MAX_CONCAVE_CORNERS, triangulate } from './triangulate.ts';

export interface Faces {
  /** This holds x, y and z for each point. */
  readonly points: ArrayLike<number>;
  /** This holds the index of a point for each corner, face after face. */
  readonly corners: ArrayLike<number>;
  /**
   * This holds the number of corners of each face, or is null if all are triangles. A negative number stands for a
   * hole of that many corners in the face before it, and does not count as a face.
   */
  readonly sizes: ArrayLike<number> | null;
}

export interface Triangles {
  /** This holds three indices into the faces' `corners` for each triangle. */
  readonly corners: Int32Array;
  /** This holds the face that each triangle was cut from. */
  readonly faces: Int32Array;
  readonly innerEdges: Int32Array;
  /** This is true if a face was left out because it names a point that is missing or not finite. */
  readonly incomplete: boolean;
  /** This is true if a face has more than `MAX_CONCAVE_CORNERS` corners. */
  readonly oversized: boolean;
}

const NO_HOLES: readonly number[] = [];

export function triangulateFaces({ points, corners, sizes }: Faces): Triangles {
  const [cut, faces, innerEdges] = [intList(), intList(), intList()];
  let [incomplete, oversized] = [false, false];
  const own: number[] = [];

  /** Copies a face's points to `own`, and returns whether they all exist. */
  function collect(first: number, count: number): boolean {
    if (!(first + count <= corners.length)) return false;
    let sum = 0;
    for (let corner = 0; corner < count; corner++) {
      const from = (corners[first + corner] as number) * 3;
      if (!(from >= 0 && from + 3 <= points.length && from % 3 === 0)) return false;
      for (let axis = 0; axis < 3; axis++) {
        const value = points[from + axis] as number;
        own[corner * 3 + axis] = value;
        sum += value;
      }
    }
    return Number.isFinite(Math.fround(sum));
  }

  function add(face: number, a: number, b: number, c: number, inner: number): void {
    cut.push(a);
    cut.push(b);
    cut.push(c);
    faces.push(face);
    innerEdges.push(inner);
  }

  const ringCount = sizes?.length ?? Math.floor(corners.length / 3);
  for (let ring = 0, face = 0, first = 0; ring < ringCount; face++) {
    let count = sizes ? Math.abs(sizes[ring] as number) : 3;
    const holes: number[] | null = sizes && (sizes[ring + 1] as number) < 0 ? [] : null;
    for (ring++; sizes && (sizes[ring] as number) < 0; ring++) {
      holes?.push(count);
      count -= sizes[ring] as number;
    }
    if (!collect(first, count)) incomplete = true;
    else if (count === 3) add(face, first, first + 1, first + 2, 0);
    else if (count > 3) {
      oversized ||= count > MAX_CONCAVE_CORNERS;
      const triangles = triangulate(own, count, holes ?? NO_HOLES);
      for (let at = 0; at < triangles.length; at += 3) {
        const [a, b, c] = [triangles[at] as number, triangles[at + 1] as number, triangles[at + 2] as number];
        add(face, first + a, first + b, first + c, innerEdgesOf(a, b, c, count, holes ?? NO_HOLES));
      }
    }
    first += count;
  }
  const used = ({ values, length }: typeof cut): Int32Array => values.subarray(0, length);
  return { corners: used(cut), faces: used(faces), innerEdges: used(innerEdges), incomplete, oversized };
}
