/** Decodes the fax compressions of ITU-T T.4 (Group 3) and T.6 (Group 4), in which scanners save black and white. */
import type { Size } from '../../../../schema/show/size.ts';
import { BLACK_CODES, WHITE_CODES } from './fax-codes.ts';

/** `runs` is TIFF's own variant, in which each row starts on a byte and no code marks the end of a row. */
export type FaxCoding = 'runs' | 'group3' | 'group3-2d' | 'group4';

const LONGEST_CODE = 13;
const END_OF_LINE_ZEROS = 11;
const FIRST_MAKE_UP_RUN = 64;
/** Modes 0 to 6 put an edge from 3 pixels left to 3 pixels right of the edge above. */
const MODE_CODES = '0000010 000010 010 1 011 000011 0000011 0001 001';
const [STRAIGHT_DOWN, PASS, HORIZONTAL] = [3, 7, 8];

/** The table is indexed by the next bits. An entry holds the code's index above four bits of its length, or is 0. */
function tableOf(codes: string): Uint16Array {
  const table = new Uint16Array(1 << LONGEST_CODE);
  for (const [index, code] of codes.trim().split(/\s+/).entries()) {
    const spare = LONGEST_CODE - code.length;
    const first = Number.parseInt(code, 2) << spare;
    table.fill((index << 4) | code.length, first, first + (1 << spare));
  }
  return table;
}

const [WHITE, BLACK, MODES] = [tableOf(WHITE_CODES), tableOf(BLACK_CODES), tableOf(MODE_CODES)];

/** Reads rows as lists of edges. An edge is a column at which the colour changes, and every row starts white. */
class RowReader {
  readonly #data: Uint8Array;
  readonly #width: number;
  #bit = 0;

  constructor(data: Uint8Array, width: number) {
    this.#data = data;
    this.#width = width;
  }

  #peek(count: number): number {
    const [data, at] = [this.#data, Math.floor(this.#bit / 8)];
    const bits = ((data[at] ?? 0) << 16) | ((data[at + 1] ?? 0) << 8) | (data[at + 2] ?? 0);
    return (bits >>> (24 - (this.#bit & 7) - count)) & ((1 << count) - 1);
  }

  /** Returns the index of the next code, or -1 if it is invalid. */
  #code(table: Uint16Array): number {
    const entry = table[this.#peek(LONGEST_CODE)] as number;
    this.#bit += entry & 15;
    return entry === 0 || this.#bit > this.#data.length * 8 ? -1 : entry >>> 4;
  }

  /** Returns NaN if a code is invalid. */
  #run(edgesSoFar: number): number {
    for (let run = 0; ; ) {
      const index = this.#code(edgesSoFar % 2 === 0 ? WHITE : BLACK);
      if (index < FIRST_MAKE_UP_RUN) return index < 0 ? Number.NaN : run + index;
      run += (index - FIRST_MAKE_UP_RUN + 1) * FIRST_MAKE_UP_RUN;
    }
  }

  readBit(): number {
    const bit = this.#peek(1);
    this.#bit++;
    return bit;
  }

  skipToByte(): void {
    this.#bit = Math.ceil(this.#bit / 8) * 8;
  }

  /** Skips the code that ends a row, with any padding before it. Some programs leave that code out. */
  skipEndOfLine(): void {
    if (this.#peek(END_OF_LINE_ZEROS) !== 0) return;
    while (this.#bit < this.#data.length * 8 && this.readBit() === 0);
  }

  /** Reads a row that is coded by itself. Returns null if it is invalid. */
  readRuns(): number[] | null {
    const edges: number[] = [];
    let column = 0;
    while (column < this.#width) {
      column += this.#run(edges.length);
      edges.push(column);
    }
    return Number.isNaN(column) ? null : edges;
  }

  /** Reads a row that is coded by its differences from the row above. Returns null if it is invalid. */
  readDifferences(above: readonly number[]): number[] | null {
    const edges: number[] = [];
    const edgeAbove = (index: number): number => above[index] ?? this.#width;
    for (let column = -1, index = 0; column < this.#width; ) {
      // The reference is the first edge above that is right of the column, and that changes to the other colour.
      while (index > 0 && edgeAbove(index - 1) > column) index--;
      while (edgeAbove(index) <= column || index % 2 !== edges.length % 2) index++;
      const mode = this.#code(MODES);
      const from = Math.max(0, column);
      if (mode === PASS) column = edgeAbove(index + 1);
      else {
        if (mode === HORIZONTAL) edges.push(from + this.#run(edges.length));
        column =
          mode === HORIZONTAL
            ? (edges.at(-1) as number) + this.#run(edges.length)
            : edgeAbove(index) + mode - STRAIGHT_DOWN;
        edges.push(column);
      }
      if (mode < 0 || !(column >= from)) return null;
    }
    return edges;
  }
}

/** Returns rows of bits in which black is 1. There are too few rows if the data ends early or is invalid. */
export function decodeFax(data: Uint8Array, { width, height }: Size, coding: FaxCoding): Uint8Array {
  const rowBytes = Math.ceil(width / 8);
  const output = new Uint8Array(rowBytes * height);
  const reader = new RowReader(data, width);
  let edges: number[] | null = [];
  for (let row = 0; row < height; row++) {
    if (coding === 'runs') reader.skipToByte();
    else if (coding !== 'group4') reader.skipEndOfLine();
    const refersToAbove = coding === 'group4' || (coding === 'group3-2d' && reader.readBit() === 0);
    edges = refersToAbove ? reader.readDifferences(edges) : reader.readRuns();
    if (!edges) return output.subarray(0, row * rowBytes);
    for (let edge = 0; edge < edges.length; edge += 2) {
      const end = Math.min(width, edges[edge + 1] ?? width);
      for (let column = edges[edge] as number; column < end; column++) {
        const at = row * rowBytes + (column >>> 3);
        output[at] = (output[at] as number) | (0x80 >>> (column & 7));
      }
    }
  }
  return output;
}
