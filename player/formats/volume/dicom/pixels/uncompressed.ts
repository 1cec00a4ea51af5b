/** Reads frames that are not compressed. */

import { plainFrame, type StoredFrame, unpackBits } from '../codecs/stored-frame.ts';
import { frameBitsOf, type Image, isSubsampled } from '../header/image.ts';

function reversedWords(bytes: Uint8Array, size: number): Uint8Array {
  const reversed = new Uint8Array(bytes.length);
  // The size is a power of two, so this flips a byte's place within its word.
  for (let at = 0; at < bytes.length; at++) reversed[at] = bytes[at ^ (size - 1)] as number;
  return reversed;
}

/** Each two pixels are stored as their two brightnesses, then the two colour differences that they share. */
function upsampled({ values, ...frame }: StoredFrame): StoredFrame {
  const full = new Uint32Array((values.length / 2) * 3);
  for (let pixel = 0; pixel < values.length / 2; pixel++) {
    const pair = (pixel >> 1) * 4;
    full[pixel * 3] = values[pair + (pixel & 1)] as number;
    full[pixel * 3 + 1] = values[pair + 2] as number;
    full[pixel * 3 + 2] = values[pair + 3] as number;
  }
  return { ...frame, values: full, isPlanar: false };
}

/** Reads the frames from `first` to `last` at once, and returns a function that gives any one of them. */
export async function readUncompressed(
  image: Image,
  first: number,
  last: number,
): Promise<(frame: number) => StoredFrame | null> {
  const { content, pixelStart, wordSize } = image;
  const frameBits = frameBitsOf(image);
  const start = Math.floor((first * frameBits) / 8 / wordSize) * wordSize;
  const end = Math.ceil(((last + 1) * frameBits) / 8 / wordSize) * wordSize;
  const stored = await content.read(pixelStart + start, pixelStart + end);
  const bytes = image.littleEndian ? stored : reversedWords(stored, wordSize);
  return (frame) => {
    const firstBit = frame * frameBits - start * 8;
    const own = bytes.subarray(Math.floor(firstBit / 8), Math.ceil((firstBit + frameBits) / 8));
    if (own.length * 8 < frameBits) return null;
    const whole = image.bitsAllocated === 1 ? unpackBits(own, firstBit % 8, frameBits) : own;
    const plain = plainFrame(whole, image, image.isPlanar);
    return isSubsampled(image) ? upsampled(plain) : plain;
  };
}
