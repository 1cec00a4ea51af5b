import { Decompress } from 'fflate';
import type { ModelBuilder } from './model-builder.ts';

const SLICE_BYTES = 2 ** 14;

export function isGzip(bytes: Uint8Array): boolean {
  return bytes[0] === 0x1f && bytes[1] === 0x8b;
}

/**
 * Decompresses gzip or zlib data up to any damage, which is reported as a warning. The length that the data states is
 * not trusted: the output counts towards the file size limit as it is produced.
 */
export function decompress(packed: Uint8Array, builder: ModelBuilder): Uint8Array<ArrayBuffer> {
  const parts: Uint8Array[] = [];
  const stream = new Decompress((part) => parts.push(part));
  let [counted, total] = [0, 0];
  for (let at = 0; at < packed.length; at += SLICE_BYTES) {
    try {
      stream.push(packed.subarray(at, at + SLICE_BYTES), at + SLICE_BYTES >= packed.length);
    } catch {
      builder.warnDamaged({ line: 1, column: 1 }, 'The compressed data is damaged or cut short.');
      at = packed.length;
    }
    for (; counted < parts.length; counted++) {
      const { length } = parts[counted] as Uint8Array;
      builder.addInputBytes(length);
      total += length;
    }
  }
  const whole = new Uint8Array(total);
  let filled = 0;
  for (const part of parts) {
    whole.set(part, filled);
    filled += part.length;
  }
  return whole;
}
