/** Defines a frame whose pixels have been unpacked or decompressed, but not yet interpreted. */
import type { Image } from '../header/image.ts';

export const DECOMPRESS_ADVICE = 'Export it without compression, or decompress it, for example with gdcmconv --raw.';
/** These are the transfer syntaxes that may change values. */
const LOSSY_SYNTAX = /\.4\.(5[0135]|81|91|93|203)$/;

export interface StoredFrame {
  /** A whole number is given as its bits, with no regard to its sign. */
  readonly values: Uint8Array | Uint16Array | Uint32Array | Float32Array | Float64Array;
  /** This is true if all of the first channel comes before the second. */
  readonly isPlanar: boolean;
  /** This is the number of bits that make up a value. Those above them may hold anything. */
  readonly bits: number;
  /** This is the number of unused bits below a value. */
  readonly shift: number;
  /** This is true if the channels are brightness and two colour differences, and not red, green and blue. */
  readonly isYbr: boolean;
}

/** Throws, or returns null, if the data is damaged. A `ProblemError` means that the data is of a kind that is not read. */
export type Decode = (data: Uint8Array, image: Image) => StoredFrame | null;

/** Returns the frame for bytes that hold whole values in little-endian order, as the header describes them. */
export function plainFrame(bytes: Uint8Array, image: Image, isPlanar: boolean): StoredFrame {
  const { bitsAllocated, bitsStored, highBit, isFloat, photometric } = image;
  const floats = bitsAllocated === 64 ? Float64Array : Float32Array;
  const Values = isFloat
    ? floats
    : bitsAllocated === 32
      ? Uint32Array
      : bitsAllocated === 16
        ? Uint16Array
        : Uint8Array;
  const { buffer, byteOffset, length } = bytes.byteOffset % Values.BYTES_PER_ELEMENT ? new Uint8Array(bytes) : bytes;
  const values = new Values(buffer as ArrayBuffer, byteOffset, length / Values.BYTES_PER_ELEMENT);
  return { values, isPlanar, bits: bitsStored, shift: highBit + 1 - bitsStored, isYbr: photometric.startsWith('YBR') };
}

/** Returns the frame for the output of an image codec, whose values have `precision` bits. */
export function decodedFrame(values: Uint8Array | Uint16Array, precision: number, image: Image): StoredFrame {
  const { bitsStored, highBit, syntax, photometric } = image;
  const frame = { values, isPlanar: false, isYbr: photometric.startsWith('YBR') };
  // A lossy codec may overshoot the stored bits, and such a value would wrap around if it were cut to them.
  if (LOSSY_SYNTAX.test(syntax) || precision <= bitsStored) return { ...frame, bits: precision, shift: 0 };
  return { ...frame, bits: bitsStored, shift: precision > highBit ? highBit + 1 - bitsStored : 0 };
}

/** Gives each of `count` bits a byte of its own. The first bit of a byte is its lowest. */
export function unpackBits(bytes: Uint8Array, firstBit: number, count: number): Uint8Array {
  const values = new Uint8Array(count);
  for (let index = 0, bit = firstBit; index < count; index++, bit++)
    values[index] = ((bytes[bit >>> 3] as number) >> (bit & 7)) & 1;
  return values;
}
