/** Converts raw pixels in OpenGL's formats, which model files embed, to RGBA. */

import type { Size } from '../../../schema/show/size.ts';
import { blankPixels, MAX_PIXELS, type Pixels } from './pixels.ts';
import { type BlockFormat, blockBytes, decodeBlocks } from './s3tc.ts';

export interface GlImage extends Size {
  readonly format: number;
  readonly type: number;
  /** Each row starts at a multiple of this many bytes. */
  readonly packing: number;
  readonly bytes: Uint8Array;
}

const BLOCKS: Readonly<Record<number, BlockFormat>> = {
  33776: 'dxt1-opaque',
  33777: 'dxt1',
  33778: 'dxt3',
  33779: 'dxt5',
};
/** This gives the order of each format's channels. `l` is luminance, which fills red, green and blue. */
const CHANNELS = new Map([
  [0x1903, 'r'],
  [0x1906, 'a'],
  [0x1907, 'rgb'],
  [0x1908, 'rgba'],
  [0x1909, 'l'],
  [0x190a, 'la'],
  [0x80e0, 'bgr'],
  [0x80e1, 'bgra'],
]);
/** Each component type has its size in bytes, and a function that reads it as a value from 0 to 255. */
const TYPES = new Map<number, readonly [number, (view: DataView, at: number) => number]>([
  [0x1401, [1, (view, at) => view.getUint8(at)]],
  [0x1403, [2, (view, at) => view.getUint16(at, true) / 257]],
  [0x1406, [4, (view, at) => view.getFloat32(at, true) * 255]],
]);

/**
 * Rows keep their stored order, which in OpenGL is bottom first. Returns null if the format or size is not supported,
 * or there are too few bytes.
 */
export function pixelsOfGlImage({ format, type, packing, bytes, ...size }: GlImage): Pixels | null {
  const { width, height } = size;
  if (!(width > 0 && height > 0 && width * height <= MAX_PIXELS && Number.isInteger(width + height))) return null;
  const blocks = BLOCKS[format];
  if (blocks) return bytes.length >= blockBytes(size, blocks) ? decodeBlocks(bytes, size, blocks) : null;
  const [channels, [valueBytes = 0, read = null] = []] = [CHANNELS.get(format), TYPES.get(type)];
  if (!channels || !read) return null;
  const pixelBytes = channels.length * valueBytes;
  const rowBytes = Math.ceil((width * pixelBytes) / Math.max(1, packing)) * Math.max(1, packing);
  if (!(bytes.length >= rowBytes * (height - 1) + width * pixelBytes)) return null;
  const pixels = blankPixels(size);
  if (channels === 'a') pixels.data.fill(255);
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  for (const [index, channel] of [...channels].entries()) {
    for (const target of channel === 'l' ? [0, 1, 2] : ['rgba'.indexOf(channel)]) {
      for (let y = 0; y < height; y++) {
        for (let x = 0; x < width; x++)
          pixels.data[(y * width + x) * 4 + target] = read(view, y * rowBytes + x * pixelBytes + index * valueBytes);
      }
    }
  }
  return pixels;
}
