/** Runs Cornerstone's WebAssembly codecs, which all have one interface. */
import type { Image } from '../header/image.ts';

export interface WasmDecoder {
  getEncodedBuffer(length: number): Uint8Array;
  decode(): void;
  getDecodedBuffer(): Uint8Array | Uint8ClampedArray;
  delete(): void;
}

/** A codec's messages may quote the file, so they are not printed. */
export const QUIET = { print: (): void => {}, printErr: (): void => {} };

/**
 * Decodes a frame whose values have `precision` bits, and deletes the decoder, after `inspect` has seen it. Returns null
 * if the data is damaged. Each frame needs a new decoder, because one that fails keeps the frame before.
 */
export function decodeWith<Decoder extends WasmDecoder, Facts>(
  decoder: Decoder,
  data: Uint8Array,
  { columns, rows, samplesPerPixel }: Image,
  precision: number,
  inspect: (decoder: Decoder) => Facts,
): { values: Uint8Array | Uint16Array; facts: Facts } | null {
  try {
    decoder.getEncodedBuffer(data.length).set(data);
    decoder.decode();
    const { buffer } = decoder.getDecodedBuffer().slice();
    const values = precision > 8 ? new Uint16Array(buffer) : new Uint8Array(buffer);
    return values.length === columns * rows * samplesPerPixel ? { values, facts: inspect(decoder) } : null;
  } finally {
    decoder.delete();
  }
}
