/** Decodes a JPEG at a few eighths of its size, which takes half the time and a fraction of the memory. */

import type { Size } from '../../schema/show/size.ts';
import { exifOrientation, jpegSize } from '../formats/picture/jpeg.ts';

export interface Reduction {
  /** The picture's full size, after its EXIF orientation has been applied. */
  readonly natural: Size;
  readonly sideways: boolean;
  readonly eighths: number;
}

/** Above this many eighths, decoding is slower than at full size. */
const MAX_EIGHTHS = 4;
/** EXIF's orientations from this one on swap the rows and the columns. */
const FIRST_SIDEWAYS = 5;

const oriented = ({ width, height }: Size, sideways: boolean): Size =>
  sideways ? { width: height, height: width } : { width, height };

/** Chooses a reduced size to decode at. Returns null if that would gain nothing, or if the header is damaged. */
export function reductionOf(bytes: ArrayBuffer, sizeFor: (natural: Size) => Size): Reduction | null {
  const view = new DataView(bytes);
  try {
    const sideways = exifOrientation(view) >= FIRST_SIDEWAYS;
    const natural = oriented(jpegSize(view), sideways);
    const { width, height } = sizeFor(natural);
    const eighths = Math.ceil(8 * Math.max(width / natural.width, height / natural.height));
    return eighths <= MAX_EIGHTHS ? { natural, sideways, eighths } : null;
  } catch (error) {
    if (error instanceof RangeError) return null;
    throw error;
  }
}

/** Returns null if the browser cannot decode at a reduced size, or produces another size than was asked for. */
export async function decodeReduced(
  data: ArrayBuffer,
  { natural, sideways, eighths }: Reduction,
  options: ImageBitmapOptions,
): Promise<ImageBitmap | null> {
  // Browsers that lack `VideoFrame.rotation` lose the picture's orientation.
  if (!('ImageDecoder' in globalThis && 'rotation' in VideoFrame.prototype)) return null;
  const wanted = { width: Math.ceil((natural.width * eighths) / 8), height: Math.ceil((natural.height * eighths) / 8) };
  const { width: desiredWidth, height: desiredHeight } = oriented(wanted, sideways);
  const decoder = new ImageDecoder({
    data,
    type: 'image/jpeg',
    colorSpaceConversion: options.colorSpaceConversion,
    desiredWidth,
    desiredHeight,
  });
  try {
    const { image } = await decoder.decode();
    const fits = image.displayWidth === wanted.width && image.displayHeight === wanted.height;
    return await Promise.resolve(fits ? createImageBitmap(image, options) : null).finally(() => image.close());
  } catch {
    return null;
  } finally {
    decoder.close();
  }
}
