/** Reads the pictures that Inventor and VRML files embed. */
import { pixelsOfGlImage } from '../../../picture/gl-pixels.ts';
import type { Pixels } from '../../../picture/pixels.ts';
import { ParseError } from './scanners.ts';
import type { Image } from './tree.ts';

/** These are OpenGL's pixel formats, indexed by the number of channels. */
const GL_FORMATS = [0, 0x1909, 0x190a, 0x1907, 0x1908];
const GL_BYTES = 0x1401;

/** Parses an `SFImage`. `pixels` returns the raw bytes, or null if the file stores each pixel as one number. */
export function readImage(number: () => number, left: number, pixels: (length: number) => Uint8Array | null): Image {
  const [width, height, channels] = [number(), number(), number()];
  const whole = [width, height, channels].every((value) => Number.isInteger(value) && value >= 0);
  if (!whole || channels > 4 || width * height > left) throw new ParseError('A picture is larger than the file holds.');
  const length = width * height * channels;
  const given = pixels(length);
  const bytes = given ?? new Uint8Array(length);
  for (let place = 0; !given && place < length; ) {
    const pixel = number();
    for (let channel = channels - 1; channel >= 0; channel--) bytes[place++] = pixel >>> (8 * channel);
  }
  return { width, height, channels, bytes };
}

/** The bottom row stays first. Returns null for an empty picture. */
export function pixelsOfImage(image: Image): Pixels | null {
  return pixelsOfGlImage({ ...image, format: GL_FORMATS[image.channels] ?? 0, type: GL_BYTES, packing: 1 });
}
