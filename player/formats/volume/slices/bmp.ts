import { blankPixels, corruptPicture, type Pixels } from '../../picture/pixels.ts';
import { viewOf } from '../common/head.ts';

const [FILE_HEADER_BYTES, INFO_HEADER_BYTES] = [14, 40];

/**
 * Decodes an uncompressed BMP of up to 8 bits or of 24, which is what micro-CT scanners write. Returns null for another
 * kind, which is left to the browser. The caller must have checked the size.
 */
export function decodePlainBmp(bytes: Uint8Array, path: string): Pixels | null {
  const view = viewOf(bytes);
  if (bytes.length < FILE_HEADER_BYTES + INFO_HEADER_BYTES) return null;
  const [start, infoBytes, bits] = [view.getUint32(10, true), view.getUint32(14, true), view.getUint16(28, true)];
  if (infoBytes < INFO_HEADER_BYTES || view.getUint32(30, true) !== 0 || ![1, 4, 8, 24].includes(bits)) return null;
  const [width, signedHeight] = [view.getInt32(18, true), view.getInt32(22, true)];
  const [height, rowBytes] = [Math.abs(signedHeight), 4 * Math.ceil((width * bits) / 32)];
  if (start + rowBytes * (height - 1) + Math.ceil((width * bits) / 8) > bytes.length)
    throw corruptPicture(path, 'it is cut short');

  const pixels = blankPixels({ width, height });
  for (let y = 0; y < height; y++) {
    const row = start + rowBytes * (signedHeight < 0 ? y : height - 1 - y);
    for (let x = 0; x < width; x++) {
      let color = row + ((x * bits) >> 3);
      if (bits <= 8) {
        const index = ((bytes[color] as number) >> (8 - bits - ((x * bits) & 7))) & ((1 << bits) - 1);
        color = FILE_HEADER_BYTES + infoBytes + 4 * index;
      }
      for (let channel = 0; channel < 3; channel++)
        pixels.data[(y * width + x) * 4 + channel] = bytes[color + 2 - channel] ?? 0;
    }
  }
  return pixels;
}
