/** The vertices of an OBJ file. Corners with the same three indices are one vertex. */
import { type Integers, integers } from './growing.ts';

/** Beyond so many kinds of corner at one position, they are no longer looked through for a twin. */
const LONGEST_CHAIN = 32;

export class Vertices {
  /** Three indices for each: position, texture, normal; −1 for none. */
  readonly indices = integers();
  /** For each, the one before it at its position, or −1. */
  readonly #earlier = integers();
  /** For each position, its last vertex, or −1. */
  readonly #latest = integers();

  get count(): number {
    return this.#earlier.length;
  }

  numberOf(position: number, texCoord: number, normal: number): number {
    while (this.#latest.length <= position) this.#latest.push(-1);
    const { values } = this.indices;
    const head = this.#latest.values[position] as number;
    for (let vertex = head, tries = 0; vertex >= 0 && tries < LONGEST_CHAIN; tries++) {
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

/**
 * Numbers the values of the lists anew, in place and from 0, in the order in which they come. Gives the old number of
 * each. `scratch` has a 0 for each old number, and is left so.
 */
export function renumber(lists: readonly Pick<Integers, 'values' | 'length'>[], scratch: Int32Array): Int32Array {
  const total = lists.reduce((sum, { length }) => sum + length, 0);
  const olds = new Int32Array(Math.min(scratch.length, total));
  let count = 0;
  for (const { values, length } of lists) {
    for (let at = 0; at < length; at++) {
      const old = values[at] as number;
      if (scratch[old] === 0) {
        olds[count++] = old;
        scratch[old] = count;
      }
      values[at] = (scratch[old] as number) - 1;
    }
  }
  for (let at = 0; at < count; at++) scratch[olds[at] as number] = 0;
  return olds.subarray(0, count);
}
