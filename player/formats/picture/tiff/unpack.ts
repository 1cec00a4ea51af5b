/** Turns the decompressed bytes of a strip or tile into numbers. It assumes a little-endian machine. */
import type { Layout } from './layout.ts';

export type Samples =
  Uint8Array | Uint16Array | Uint32Array | Int8Array | Int16Array | Int32Array | Float32Array | Float64Array;
type SampleType = Pick<Layout, 'bits' | 'type'>;

export interface Packing extends SampleType {
  readonly little: boolean;
  readonly predictor: number;
  /** This many samples of one pixel lie side by side. */
  readonly channels: number;
  readonly rowSamples: number;
}

const [HORIZONTAL_PREDICTOR, FLOAT_PREDICTOR] = [2, 3];

export function arrayTypeOf({ bits, type }: SampleType): {
  new (source: number | ArrayBufferLike, offset?: number, length?: number): Samples;
} {
  const index = bits <= 8 ? 0 : bits <= 16 ? 1 : 2;
  const integers =
    type === 'signed'
      ? ([Int8Array, Int16Array, Int32Array] as const)
      : ([Uint8Array, Uint16Array, Uint32Array] as const);
  return (bits === 64 ? Float64Array : type === 'float' ? Float32Array : integers[index]) as ReturnType<
    typeof arrayTypeOf
  >;
}

function addDifferences(values: Samples, rowLength: number, channels: number): void {
  for (let row = 0; row < values.length; row += rowLength) {
    for (let at = row + channels; at < row + rowLength; at++) {
      values[at] = (values[at] as number) + (values[at - channels] as number);
    }
  }
}

/** This predictor stores each row as the differences of all its highest bytes, then those of the next, and so on. */
function undoFloatPredictor(bytes: Uint8Array, { bits, rowSamples, channels }: Packing): Uint8Array {
  const size = bits / 8;
  addDifferences(bytes, rowSamples * size, channels);
  const output = new Uint8Array(bytes.length);
  for (let row = 0, from = 0; row < bytes.length; row += rowSamples * size) {
    for (let place = size - 1; place >= 0; place--) {
      for (let sample = 0; sample < rowSamples; sample++) output[row + sample * size + place] = bytes[from++] as number;
    }
  }
  return output;
}

export function swapBytes(bytes: Uint8Array, size: number): void {
  for (let start = 0; start < bytes.length; start += size) {
    for (let low = start, high = start + size - 1; low < high; low++, high--) {
      const byte = bytes[low] as number;
      bytes[low] = bytes[high] as number;
      bytes[high] = byte;
    }
  }
}

/** Reads samples that do not fill whole bytes. Their highest bit comes first, and each row starts on a byte. */
function unpackBits(bytes: Uint8Array, packing: Packing): Samples {
  const { bits, rowSamples } = packing;
  const values = new (arrayTypeOf(packing))((bytes.length / Math.ceil((rowSamples * bits) / 8)) * rowSamples);
  const signShift = packing.type === 'signed' ? 32 - bits : 0;
  for (let at = 0, read = 0; at < values.length; ) {
    for (let end = at + rowSamples, byte = 0, left = 0; at < end; at++) {
      let value = 0;
      for (let wanted = bits; wanted > 0; ) {
        if (left === 0) {
          byte = bytes[read++] as number;
          left = 8;
        }
        const taken = Math.min(wanted, left);
        left -= taken;
        wanted -= taken;
        value = (value << taken) | ((byte >>> left) & ((1 << taken) - 1));
      }
      values[at] = (value << signShift) >> signShift;
    }
  }
  return values;
}

/** Reads a floating-point number of 16 or 24 bits, which has 5 or 7 bits of exponent. */
export function smallFloat(value: number, bits: number): number {
  const exponentBits = bits === 16 ? 5 : 7;
  const fractionBits = bits - 1 - exponentBits;
  const top = (1 << exponentBits) - 1;
  const exponent = (value >>> fractionBits) & top;
  const fraction = (value & ((1 << fractionBits) - 1)) / (1 << fractionBits);
  const sign = value >>> (bits - 1) ? -1 : 1;
  if (exponent === top) return fraction === 0 ? sign * Number.POSITIVE_INFINITY : Number.NaN;
  return sign * (exponent === 0 ? 2 * fraction : 1 + fraction) * 2 ** (exponent - (top >>> 1));
}

/** Reads little-endian samples of a type that no typed array of numbers has. */
function unpackUnusual(bytes: Uint8Array, packing: Packing): Samples {
  const { bits, type } = packing;
  const [view, size] = [new DataView(bytes.buffer, bytes.byteOffset, bytes.length), bits / 8];
  const values = new (arrayTypeOf(packing))(bytes.length / size);
  for (let index = 0, at = 0; index < values.length; index++, at += size) {
    if (bits === 64)
      values[index] = Number(type === 'signed' ? view.getBigInt64(at, true) : view.getBigUint64(at, true));
    else {
      const value = view.getUint16(at, true) | (bits === 24 ? view.getUint8(at + 2) << 16 : 0);
      values[index] = type === 'float' ? smallFloat(value, bits) : type === 'signed' ? (value << 8) >> 8 : value;
    }
  }
  return values;
}

/** `packed` must hold whole rows and start its buffer. It is overwritten. */
export function unpackSamples(packed: Uint8Array, packing: Packing): Samples {
  const { bits, type, predictor, rowSamples, channels } = packing;
  if (bits % 8 !== 0) return unpackBits(packed, packing);
  const bytes = predictor === FLOAT_PREDICTOR ? undoFloatPredictor(packed, packing) : packed;
  if (!packing.little && predictor !== FLOAT_PREDICTOR && bits > 8) swapBytes(bytes, bits / 8);
  const count = bytes.length / (bits / 8);
  if (predictor === HORIZONTAL_PREDICTOR && bits === 64) {
    const words = new BigUint64Array(bytes.buffer, 0, count);
    for (let at = 0; at < count; at++) {
      if (at % rowSamples >= channels) words[at] = (words[at] as bigint) + (words[at - channels] as bigint);
    }
  } else if (predictor === HORIZONTAL_PREDICTOR && bits !== 24) {
    addDifferences(new (arrayTypeOf({ bits, type: 'unsigned' }))(bytes.buffer, 0, count), rowSamples, channels);
  }
  const isUnusual = bits === 24 || (type === 'float' ? bits === 16 : bits === 64);
  return isUnusual ? unpackUnusual(bytes, packing) : new (arrayTypeOf(packing))(bytes.buffer, 0, count);
}
