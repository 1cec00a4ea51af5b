import { PNG } from 'pngjs';

/** A colour holds red, green, blue and optionally alpha, each from 0 to 255. */
export type Rgb = readonly number[];

export const BLACK = [0, 0, 0];
export const WHITE = [255, 255, 255];
export const RED = [255, 0, 0];
export const GREEN = [0, 255, 0];
export const BLUE = [0, 0, 255];
export const YELLOW = [255, 255, 0];

/**
 * Makes a PNG. `paint` is either its one colour, or a function that gives the colour of each pixel, with y from the
 * top.
 */
export function makePng(paint: Rgb | ((x: number, y: number) => Rgb), width = 16, height = width): Buffer {
  const png = new PNG({ width, height });
  for (let index = 0; index < width * height; index++) {
    const [red, green, blue, alpha = 255] =
      typeof paint === 'function' ? paint(index % width, Math.floor(index / width)) : paint;
    png.data.set([red, green, blue, alpha], index * 4);
  }
  return PNG.sync.write(png);
}

export function isNear(a: Rgb, b: Rgb, tolerance = 8): boolean {
  return [0, 1, 2].every((channel) => Math.abs(a[channel] - b[channel]) <= tolerance);
}

type Wanted = Rgb | ((color: Rgb, x: number, y: number) => boolean);

/**
 * Tests use this class to inspect a screenshot or a still. Coordinates count from the top left, except in `onSlide`.
 */
export class Pixels {
  readonly width: number;
  readonly height: number;
  readonly data: Buffer;

  /** `picture` is either a PNG file, or rows of pixels that are already red, green, blue and alpha. */
  constructor(picture: Buffer | { width: number; height: number; data: Buffer }) {
    const { width, height, data } = Buffer.isBuffer(picture) ? PNG.sync.read(picture) : picture;
    [this.width, this.height, this.data] = [width, height, data];
  }

  at(x: number, y: number): number[] {
    const offset = (Math.floor(y) * this.width + Math.floor(x)) * 4;
    return [this.data[offset], this.data[offset + 1], this.data[offset + 2]];
  }

  /** Reads the colour at a place given in fractions from the lower left, as in a show's `position`. */
  onSlide(x: number, y: number): number[] {
    return this.at(Math.min(x * this.width, this.width - 1), Math.min((1 - y) * this.height, this.height - 1));
  }

  get center(): number[] {
    return this.onSlide(0.5, 0.5);
  }

  count(wanted: Wanted, tolerance = 8): number {
    let count = 0;
    this.#forEach(wanted, tolerance, () => count++);
    return count;
  }

  /** Returns the box around the wanted pixels, or null if there are none. */
  bounds(wanted: Wanted, tolerance = 8) {
    let [left, top, right, bottom] = [Infinity, Infinity, -1, -1];
    this.#forEach(wanted, tolerance, (x, y) => {
      [left, top, right, bottom] = [Math.min(left, x), Math.min(top, y), Math.max(right, x), Math.max(bottom, y)];
    });
    return right < 0 ? null : { left, top, width: right - left + 1, height: bottom - top + 1 };
  }

  /** Counts the pixels that differ from those of another picture of the same size. */
  differenceFrom(other: Pixels, tolerance = 8): number {
    if (other.width !== this.width || other.height !== this.height) throw new Error('The sizes differ');
    return this.count((color, x, y) => !isNear(color, other.at(x, y), tolerance));
  }

  #forEach(wanted: Wanted, tolerance: number, visit: (x: number, y: number) => void) {
    const matches = typeof wanted === 'function' ? wanted : (color: Rgb) => isNear(color, wanted, tolerance);
    for (let y = 0; y < this.height; y++) {
      for (let x = 0; x < this.width; x++) if (matches(this.at(x, y), x, y)) visit(x, y);
    }
  }
}
