import { intList } from '../../geometry/growable-array.ts';

/** The search for an identical vertex gives up after this many at one position, and a new vertex is added. */
const MAX_CHAIN_LENGTH = 32;

/** Numbers the vertices of an OBJ file for the parser. Face corners with the same three indices become one vertex. */
export class VertexTable {
  /**
   * Each vertex has a position, a texture and a normal index here. A missing one is −1. A normal index below that
   * stands for a smoothing group.
   */
  readonly indices = intList();
  /** This links each vertex to the previous vertex with the same position, or to −1. */
  readonly #earlier = intList();
  /** This maps each position to its most recent vertex, or to −1. */
  readonly #latest = intList();

  get count(): number {
    return this.#earlier.length;
  }

  numberOf(position: number, texCoord: number, normal: number): number {
    while (this.#latest.length <= position) this.#latest.push(-1);
    const { values } = this.indices;
    const head = this.#latest.values[position] as number;
    for (let vertex = head, tries = 0; vertex >= 0 && tries < MAX_CHAIN_LENGTH; tries++) {
      if (values[vertex * 3 + 1] === texCoord && values[vertex * 3 + 2] === normal) return vertex;
      vertex = this.#earlier.values[vertex] as number;
    }
    this.#latest.values[position] = this.count;
    this.#earlier.push(head);
    this.indices.push(position);
    this.indices.push(texCoord);
    this.indices.push(normal);
    return this.count - 1;
  }
}
