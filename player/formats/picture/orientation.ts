import type { Pixels } from './pixels.ts';

/** Turns a picture upright. TIFF and EXIF number the orientations alike, from 1 for upright to 8. */
export function turnPixels(pixels: Pixels, orientation: number): Pixels {
  if (!(orientation >= 2 && orientation <= 8)) return pixels;
  const sideways = orientation >= 5;
  const [width, height] = sideways ? [pixels.height, pixels.width] : [pixels.width, pixels.height];
  const mirrorsX = [2, 3, 6, 7].includes(orientation);
  const mirrorsY = [3, 4, 7, 8].includes(orientation);
  const [right, down] = [mirrorsX ? -1 : 1, mirrorsY ? -width : width];
  const [columnStep, rowStep] = sideways ? [down, right] : [right, down];
  const first = (mirrorsX ? width - 1 : 0) + (mirrorsY ? (height - 1) * width : 0);
  const from = new Uint32Array(pixels.data.buffer, pixels.data.byteOffset, width * height);
  const to = new Uint32Array(width * height);
  for (let row = 0, source = 0; row < pixels.height; row++) {
    for (let column = 0; column < pixels.width; column++) {
      to[first + row * rowStep + column * columnStep] = from[source++] as number;
    }
  }
  return { width, height, data: new Uint8ClampedArray(to.buffer) };
}
