/** Reads the segments and the Huffman codes of a JPEG (T.81). Whatever is damaged or cut short throws an error. */

import { seekSegment } from '../../../picture/jpeg.ts';
import { viewOf } from '../../common/head.ts';
import type { Image } from '../header/image.ts';

const [HUFFMAN_TABLES, FIRST_RESTART, LAST_RESTART, END_OF_IMAGE] = [0xc4, 0xd0, 0xd7, 0xd9];
const [START_OF_SCAN, QUANTIZATION_TABLES, RESTART_INTERVAL, JPEG_LS_FRAME] = [0xda, 0xdb, 0xdd, 0xf7];
const LONGEST_CODE = 16;
/** Some encoders leave this many bytes unused at the end of their data. */
const MOST_PADDING = 4;
/** A table of Huffman codes for AC coefficients has this added to its number. */
export const AC_TABLE = 0x10;

export interface FrameHeader {
  /** The marker names the process, such as baseline or lossless. */
  readonly marker: number;
  readonly precision: number;
  readonly components: readonly { readonly id: number; readonly sampling: number; readonly table: number }[];
}

/** Reads the frame header of a JPEG or a JPEG-LS. Returns null if it disagrees with the DICOM header. */
export function frameHeaderOf(data: Uint8Array, image: Image): FrameHeader | null {
  const view = viewOf(data);
  const at = seekSegment(view, (marker) => marker === JPEG_LS_FRAME);
  const components = Array.from({ length: view.getUint8(at + 9) }, (_, index) => {
    const [id = 0, sampling = 0, table = 0] = data.subarray(at + 10 + 3 * index, at + 13 + 3 * index);
    return { id, sampling, table };
  });
  const [precision, rows, columns] = [view.getUint8(at + 4), view.getUint16(at + 5), view.getUint16(at + 7)];
  const agrees = columns === image.columns && rows === image.rows && components.length === image.samplesPerPixel;
  return agrees && precision > 1 && precision <= 16 ? { marker: view.getUint8(at + 1), precision, components } : null;
}

/** Reads the bits between two markers. */
export class BitReader {
  readonly #bytes: Uint8Array;
  #position = 0;

  /** `bytes` must go on for three bytes past the data, so that the last code can be looked up. */
  constructor(bytes: Uint8Array) {
    this.#bytes = bytes;
  }

  #peek(): number {
    const [bytes, at] = [this.#bytes, this.#position >>> 3];
    const window = ((bytes[at] as number) << 16) | ((bytes[at + 1] as number) << 8) | (bytes[at + 2] as number);
    return (window >>> (8 - (this.#position & 7))) & 0xffff;
  }

  /** `table` is one that `Scan.codes` has returned. */
  symbol(table: Uint16Array): number {
    const entry = table[this.#peek()] as number;
    if (entry === 0) throw new Error('The bits are not a code.');
    this.#position += entry >> 8;
    return entry & 0xff;
  }

  /** Reads a signed number of `length` bits. The lower half of its range stands for the negative numbers. */
  signed(length: number): number {
    if (length === 0) return 0;
    const bits = this.#peek() >>> (LONGEST_CODE - length);
    this.#position += length;
    return bits >>> (length - 1) ? bits : bits - (1 << length) + 1;
  }

  /** Throws if more bits were read than there are, or if bytes are left over. Either means that the data is damaged. */
  checkEnd(): void {
    const unread = this.#bytes.length - 3 - Math.ceil(this.#position / 8);
    if (unread < 0 || unread > MOST_PADDING) throw new Error('The data has the wrong length.');
  }
}

export interface Scan {
  /** The high four bits of `tables` number the table of DC codes, and the low four that of AC codes. */
  readonly components: readonly { readonly id: number; readonly tables: number }[];
  /** In lossless JPEG, these are the predictor and the number of low bits that were dropped. */
  readonly predictor: number;
  readonly pointTransform: number;
  /** This is the number of pixels or blocks in each interval, or 0 if there is only one interval. */
  readonly restartInterval: number;
  readonly intervals: readonly BitReader[];
  /** Returns a table that maps the next 16 bits to a code's length, in the high byte, and its symbol. */
  codes(table: number): Uint16Array;
  /** Returns the 64 steps of a quantization table, in zigzag order. */
  steps(table: number): readonly number[];
}

function lookupOf(definition: Uint8Array = new Uint8Array()): Uint16Array {
  const table = new Uint16Array(2 ** LONGEST_CODE);
  for (let length = 1, start = 0, symbolAt = LONGEST_CODE; length <= LONGEST_CODE; length++) {
    for (let count = definition[length - 1] ?? 0; count > 0; count--) {
      const end = start + 2 ** (LONGEST_CODE - length);
      table.fill((length << 8) | (definition[symbolAt++] as number), start, end);
      start = end;
    }
  }
  return table;
}

/** Splits a scan's data at its restart markers, and drops the zero that follows each 0xff in it. */
function intervalsOf(data: Uint8Array, start: number): { intervals: BitReader[]; end: number } {
  const bytes = new Uint8Array(data.length - start + 3);
  const intervals: BitReader[] = [];
  let [at, filled, intervalStart] = [start, 0, 0];
  for (; at < data.length; at++) {
    const byte = data[at] as number;
    const next = byte === 0xff ? (data[at + 1] ?? END_OF_IMAGE) : 0;
    if (next === 0xff) continue;
    if (next === 0) bytes[filled++] = byte;
    else if (next < FIRST_RESTART || next > LAST_RESTART) break;
    else {
      intervals.push(new BitReader(bytes.subarray(intervalStart, filled + 3)));
      intervalStart = filled;
    }
    if (byte === 0xff) at++;
  }
  intervals.push(new BitReader(bytes.subarray(intervalStart, filled + 3)));
  return { intervals, end: at };
}

function readHuffmanTables(body: Uint8Array, tables: Map<number, Uint8Array>): void {
  for (let at = 0; at < body.length; ) {
    const symbols = body.subarray(at + 1, at + 1 + LONGEST_CODE).reduce((total, count) => total + count, 0);
    const end = at + 1 + LONGEST_CODE + symbols;
    tables.set(body[at] as number, body.subarray(at + 1, end));
    at = end;
  }
}

function readQuantizationTables(body: Uint8Array, tables: Map<number, number[]>): void {
  const view = viewOf(body);
  for (let at = 0; at < body.length; ) {
    const [isWide, start] = [view.getUint8(at) > 0xf, at + 1];
    const stepAt = (index: number): number =>
      isWide ? view.getUint16(start + 2 * index) : view.getUint8(start + index);
    tables.set(
      view.getUint8(at) & 0xf,
      Array.from({ length: 64 }, (_, index) => stepAt(index)),
    );
    at = start + (isWide ? 128 : 64);
  }
}

/** Yields the scans in order. A scan's tables are valid until the next scan is requested. */
export function* scansOf(data: Uint8Array): Generator<Scan> {
  const view = viewOf(data);
  const [codes, steps] = [new Map<number, Uint8Array>(), new Map<number, number[]>()];
  let restartInterval = 0;
  for (let at = 2; at + 4 <= data.length && data[at + 1] !== END_OF_IMAGE; ) {
    const marker = data[at + 1];
    if (data[at] !== 0xff || marker === 0xff) {
      at++;
      continue;
    }
    const body = data.subarray(at + 4, at + 2 + view.getUint16(at + 2));
    if (marker === HUFFMAN_TABLES) readHuffmanTables(body, codes);
    else if (marker === QUANTIZATION_TABLES) readQuantizationTables(body, steps);
    else if (marker === RESTART_INTERVAL) restartInterval = view.getUint16(at + 4);
    at += 4 + body.length;
    if (marker !== START_OF_SCAN) continue;
    const { intervals, end } = intervalsOf(data, at);
    yield {
      components: Array.from({ length: body[0] ?? 0 }, (_, index) => ({
        id: body[1 + 2 * index] ?? 0,
        tables: body[2 + 2 * index] ?? 0,
      })),
      predictor: body.at(-3) ?? 0,
      pointTransform: (body.at(-1) ?? 0) & 0xf,
      restartInterval,
      intervals,
      codes: (table) => lookupOf(codes.get(table)),
      steps: (table) => steps.get(table) ?? [],
    };
    at = end;
  }
}
