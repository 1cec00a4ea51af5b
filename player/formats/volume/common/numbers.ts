/** Turns a stream of bytes into blocks of numbers. It assumes a little-endian machine. */
import { type Samples as Numbers, swapBytes } from '../../picture/tiff/unpack.ts';
import type { Chunks } from './chunks.ts';
import { cutShort } from './notes.ts';

export type { Numbers };

/** Each block may be overwritten when the next is requested. */
export type Blocks = AsyncIterable<Numbers>;

export const ARRAY_TYPES = {
  int8: Int8Array,
  uint8: Uint8Array,
  int16: Int16Array,
  uint16: Uint16Array,
  int32: Int32Array,
  uint32: Uint32Array,
  int64: BigInt64Array,
  uint64: BigUint64Array,
  float32: Float32Array,
  float64: Float64Array,
} as const;

export type NumberType = keyof typeof ARRAY_TYPES;

const BLOCK_BYTES = 2 ** 18;
/** This much is read beyond the last number, so that a decompressor comes to its checksum. */
const TRAILING_BYTES = 2 ** 16;

export function bytesPer(type: NumberType): number {
  return ARRAY_TYPES[type].BYTES_PER_ELEMENT;
}

function numbersIn(bytes: Uint8Array<ArrayBuffer>, type: NumberType, littleEndian: boolean): Numbers {
  const size = bytesPer(type);
  if (!littleEndian && size > 1) swapBytes(bytes, size);
  const values = new ARRAY_TYPES[type](bytes.buffer, 0, bytes.length / size);
  if (!(values instanceof BigInt64Array || values instanceof BigUint64Array)) return values;
  const converted = new Float64Array(bytes.buffer, 0, values.length);
  for (let at = 0; at < values.length; at++) converted[at] = Number(values[at]);
  return converted;
}

/**
 * Yields exactly `count` numbers, or throws if the bytes end first. Every block but the last has an even length. Returns
 * how many bytes it saw after them.
 */
export async function* readNumbers(
  chunks: Chunks,
  type: NumberType,
  littleEndian: boolean,
  count: number,
): AsyncGenerator<Numbers, number> {
  let left = count * bytesPer(type);
  const block = new Uint8Array(Math.min(BLOCK_BYTES, left));
  let [filled, trailing] = [0, 0];
  for await (const chunk of chunks) {
    let at = 0;
    while (at < chunk.length && left > 0) {
      const part = chunk.subarray(at, at + Math.min(block.length - filled, left));
      block.set(part, filled);
      [at, filled, left] = [at + part.length, filled + part.length, left - part.length];
      if (filled < block.length && left > 0) continue;
      yield numbersIn(block.subarray(0, filled), type, littleEndian);
      filled = 0;
    }
    trailing += chunk.length - at;
    if (trailing > TRAILING_BYTES) break;
  }
  if (left > 0) throw cutShort();
  return trailing;
}
