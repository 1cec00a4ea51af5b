/** Collects the primitives of an OBJ file by name and material, and cuts its faces into triangles. */
import { type IntList, intList } from '../../geometry/growable-array.ts';
import { innerEdgesOf, triangulate } from '../../geometry/triangulate.ts';
import type { ModelBuilder } from '../../model/model-builder.ts';

/**
 * A part holds the faces, lines and points that share a name and a material. Its indices refer to `ObjFile.vertices`.
 */
export interface Part {
  readonly name: string;
  readonly material: string;
  readonly line: number;
  readonly triangles: IntList;
  /** Each triangle has the bits that `Mesh.innerEdges` describes. */
  readonly innerEdges: IntList;
  readonly lines: IntList;
  readonly points: IntList;
}

const MAX_PARTS = 100_000;

/** Keeps the parts, and knows which of them the statements so far have chosen. */
export class Parts {
  readonly #names = { o: '', g: '', usemtl: '' };
  readonly #parts = new Map<string, Part>();
  #current: Part | null = null;

  get all(): Part[] {
    return [...this.#parts.values()];
  }

  choose(statement: 'o' | 'g' | 'usemtl', name: string): void {
    this.#names[statement] = name;
    this.#current = null;
  }

  current(line: number, builder: ModelBuilder): Part {
    if (this.#current) return this.#current;
    const { o, g, usemtl: material } = this.#names;
    const name = g && o && g !== o ? `${o}:${g}` : g || o;
    const key = `${name}\n${material}`;
    if (this.#parts.size > MAX_PARTS) throw builder.tooLarge(`has more than ${MAX_PARTS} groups`);
    this.#current = this.#parts.get(key) ?? {
      name,
      material,
      line,
      triangles: intList(),
      innerEdges: intList(),
      lines: intList(),
      points: intList(),
    };
    this.#parts.set(key, this.#current);
    return this.#current;
  }
}

/** A quad can be cut from its first corner if both halves face the same way. `points` holds its four positions. */
function halvesAgree(positions: Float64Array, points: Int32Array): boolean {
  const a = (points[0] as number) * 3;
  let [ud, dv, uv, dd] = [0, 0, 0, 0];
  for (let axis = 0; axis < 3; axis++) {
    const start = positions[a + axis] as number;
    const u = (positions[(points[1] as number) * 3 + axis] as number) - start;
    const d = (positions[(points[2] as number) * 3 + axis] as number) - start;
    const v = (positions[(points[3] as number) * 3 + axis] as number) - start;
    ud += u * d;
    dv += d * v;
    uv += u * v;
    dd += d * d;
  }
  // This is the dot product of u × d and d × v, where d is the diagonal.
  return ud * dv >= uv * dd;
}

function addTriangle(part: Part, vertices: Int32Array, a: number, b: number, c: number, innerEdges: number): void {
  part.triangles.push(vertices[a] as number);
  part.triangles.push(vertices[b] as number);
  part.triangles.push(vertices[c] as number);
  part.innerEdges.push(innerEdges);
}

/** `corners` holds the face's vertices, and `points` the index of each one's entry in `positions`. */
export function addFace(part: Part, corners: IntList, points: Int32Array, positions: Float64Array): void {
  const { values, length: count } = corners;
  if (count === 3) addTriangle(part, values, 0, 1, 2, 0);
  else if (count === 4 && halvesAgree(positions, points)) {
    addTriangle(part, values, 0, 1, 2, 0b100);
    addTriangle(part, values, 0, 2, 3, 0b001);
  } else if (count > 3) {
    const own: number[] = [];
    for (let at = 0; at < count * 3; at++)
      own.push(positions[(points[(at / 3) | 0] as number) * 3 + (at % 3)] as number);
    const triangles = triangulate(own, count);
    for (let at = 0; at < triangles.length; at += 3) {
      const [a, b, c] = [triangles[at] as number, triangles[at + 1] as number, triangles[at + 2] as number];
      addTriangle(part, values, a, b, c, innerEdgesOf(a, b, c, count));
    }
  }
}

export function addPolyline({ lines }: Part, { values, length }: IntList): void {
  for (let corner = 1; corner < length; corner++) {
    lines.push(values[corner - 1] as number);
    lines.push(values[corner] as number);
  }
}
