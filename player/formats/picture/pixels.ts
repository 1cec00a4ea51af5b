import { type Problem, ProblemError } from '../../../schema/diagnostics/diagnostic.ts';
import type { Size } from '../../../schema/show/size.ts';

/** The pixels are RGBA with the top row first, and alpha is not premultiplied. */
export interface Pixels extends Size {
  readonly data: Uint8ClampedArray<ArrayBuffer>;
}

export interface ReadPicture extends Pixels {
  /** These say what was guessed or left out. */
  readonly notes: readonly Problem[];
}

export interface PictureOptions {
  /** Messages name the file by this path. */
  readonly path: string;
  /** If this is true, the profile of an RGB or grey picture is ignored, as a model's textures need. */
  readonly asStored: boolean;
  /** Loads the profile of a common printing press, for CMYK pictures that have no profile of their own. */
  pressProfile(): Promise<Uint8Array>;
}

/** This many pixels take 1 GB once decoded. A 200-megapixel photograph is within the limit. */
export const MAX_PIXELS = 2 ** 28;

export function corruptPicture(path: string, cause: string): ProblemError {
  return new ProblemError(
    'picture-corrupt',
    `The picture ${path} is damaged: ${cause}.`,
    'Copy it again from its source, or open it in a picture editor and save it as PNG or JPEG.',
  );
}

export function checkSize({ width, height }: Size, path: string): void {
  if (width < 1 || height < 1) throw corruptPicture(path, `its size is given as ${width} × ${height}`);
  if (width * height > MAX_PIXELS) {
    throw new ProblemError(
      'picture-too-large',
      `The picture ${path} has ${width} × ${height} pixels; the limit is ${Math.floor(MAX_PIXELS / 1e6)} million.`,
      'Scale it down in a picture editor.',
    );
  }
}

/** Returns an opaque black picture. */
export function blankPixels({ width, height }: Size): Pixels {
  const data = new Uint8ClampedArray(width * height * 4);
  for (let alpha = 3; alpha < data.length; alpha += 4) data[alpha] = 255;
  return { width, height, data };
}
