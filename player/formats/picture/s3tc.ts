/** Decodes S3TC (DXT), the block compression of DDS files and of some textures embedded in models. */

import type { Size } from '../../../schema/show/size.ts';
import { blankPixels, type Pixels } from './pixels.ts';

/** `dxt1-opaque` has black where `dxt1` is transparent. */
export type BlockFormat = 'dxt1' | 'dxt1-opaque' | 'dxt3' | 'dxt5';

export function blockBytes({ width, height }: Size, format: BlockFormat): number {
  return Math.ceil(width / 4) * Math.ceil(height / 4) * (format.startsWith('dxt1') ? 8 : 16);
}

function fillColors(palette: Uint8Array, first: number, second: number, format: BlockFormat): void {
  const thirds = first > second || !format.startsWith('dxt1');
  for (const [channel, [shift, most]] of (
    [
      [11, 31],
      [5, 63],
      [0, 31],
    ] as const
  ).entries()) {
    const [a, b] = [(((first >> shift) & most) * 255) / most, (((second >> shift) & most) * 255) / most];
    palette[channel] = a + 0.5;
    palette[4 + channel] = b + 0.5;
    palette[8 + channel] = (thirds ? (2 * a + b) / 3 : (a + b) / 2) + 0.5;
    palette[12 + channel] = thirds ? (a + 2 * b) / 3 + 0.5 : 0;
  }
  palette[15] = thirds || format !== 'dxt1' ? 255 : 0;
}

/** Returns the alpha of one of the 16 pixels of a block. A block of BC4 is the alpha of a DXT5 block alone. */
export function alphaAt(view: DataView, block: number, pixel: number, format: BlockFormat): number {
  if (format === 'dxt3') return ((view.getUint8(block + (pixel >> 1)) >> (4 * (pixel & 1))) & 15) * 17;
  const [a, b] = [view.getUint8(block), view.getUint8(block + 1)];
  const code = (view.getUint16(block + 2 + ((pixel * 3) >> 3), true) >> ((pixel * 3) & 7)) & 7;
  if (code < 2) return code === 0 ? a : b;
  if (a > b) return ((8 - code) * a + (code - 1) * b) / 7;
  return code > 5 ? (code - 6) * 255 : ((6 - code) * a + (code - 1) * b) / 5;
}

/** `bytes` must be at least as long as `blockBytes` says. Rows keep their stored order. */
export function decodeBlocks(bytes: Uint8Array, size: Size, format: BlockFormat): Pixels {
  const pixels = blankPixels(size);
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  const alphaBytes = format.startsWith('dxt1') ? 0 : 8;
  const palette = new Uint8Array(16).fill(255);
  let block = 0;
  for (let top = 0; top < size.height; top += 4) {
    for (let left = 0; left < size.width; left += 4, block += 8 + alphaBytes) {
      fillColors(
        palette,
        view.getUint16(block + alphaBytes, true),
        view.getUint16(block + alphaBytes + 2, true),
        format,
      );
      const codes = view.getUint32(block + alphaBytes + 4, true);
      for (let pixel = 0; pixel < 16; pixel++) {
        const [x, y] = [left + (pixel & 3), top + (pixel >> 2)];
        if (x >= size.width || y >= size.height) continue;
        const [from, to] = [((codes >>> (2 * pixel)) & 3) * 4, (y * size.width + x) * 4];
        for (let channel = 0; channel < 4; channel++) pixels.data[to + channel] = palette[from + channel] as number;
        if (alphaBytes) pixels.data[to + 3] = alphaAt(view, block, pixel, format);
      }
    }
  }
  return pixels;
}
