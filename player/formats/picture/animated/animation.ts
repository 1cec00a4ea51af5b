/**
 * An animated picture is split into frames that are each a still picture of the same format. Every browser decodes
 * those, whereas `ImageDecoder` is missing in Safari and on every page that is served over plain HTTP.
 */
import type { Size } from '../../../../schema/show/size.ts';

/** A frame covers a rectangle of the picture, whose origin is at the top left. */
export interface AnimationFrame extends Size {
  readonly x: number;
  readonly y: number;
  /** This is how long the file asks for the frame to be shown. */
  readonly seconds: number;
  /** If this is false, the frame replaces all that is in its rectangle, even where the frame is transparent. */
  readonly blends: boolean;
  /** This says what becomes of the rectangle before the next frame is drawn. */
  readonly disposal: 'keep' | 'clear' | 'restore';
  /** Returns the pieces of a file that holds only this frame. */
  file(): Uint8Array[];
}

/** A file that is cut short gives the frames that are complete. */
export interface Animation extends Size {
  readonly frames: readonly AnimationFrame[];
}

export const wordAt = (bytes: Uint8Array, at: number): string => String.fromCharCode(...bytes.subarray(at, at + 4));

export const bytesOf = (word: string): Uint8Array => Uint8Array.from(word, (letter) => letter.charCodeAt(0));

export function littleEndianAt(bytes: Uint8Array, at: number, length: number): number {
  return bytes.subarray(at, at + length).reduceRight((value, byte) => value * 256 + byte, 0);
}

export function littleEndian(value: number, length: number): Uint8Array {
  return Uint8Array.from({ length }, (_, index) => value >>> (8 * index));
}
