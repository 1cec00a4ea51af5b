/** The vertices of an OBJ file. Corners with the same three indices are one vertex. */
import { intList } from './growable-array.ts';

/** Beyond so many kinds of corner at one position, they are no longer looked through for a twin. */
const MAX_CHAIN_LENGTH = 32;

export class VertexTable {
  /** Three indices for each: position, texture, normal; −1 for none. */
  readonly indices = intList();
  /** For each, the one before it at its position, or −1. */
  readonly #earlier = intList();
  /** For each position, its last vertex, or −1. */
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
