import { ProblemError } from '../../../schema/diagnostics/diagnostic.ts';
import { blankPixels, checkSize, corruptPicture, type Pixels } from './pixels.ts';
import { type BlockFormat, blockBytes, decodeBlocks } from './s3tc.ts';

const HEADER_BYTES = 128;
const EXTENSION_BYTES = 20;
const [HAS_ALPHA, ONLY_ALPHA, HAS_CODE, GREY] = [0x1, 0x2, 0x4, 0x20000];

/** A compressed format is keyed by its FourCC code, or by its number in a DX10 header. */
const BLOCKS: Readonly<Record<string, BlockFormat>> = {
  ...{ DXT1: 'dxt1', DXT2: 'dxt3', DXT3: 'dxt3', DXT4: 'dxt5', DXT5: 'dxt5' },
  ...{ 71: 'dxt1', 72: 'dxt1', 74: 'dxt3', 75: 'dxt3', 77: 'dxt5', 78: 'dxt5' },
};
const RGBA = [0xff, 0xff00, 0xff0000, 0xff000000];
const BGRA = [0xff0000, 0xff00, 0xff, 0xff000000];
const MASKS: Readonly<Record<string, readonly number[]>> = { 28: RGBA, 29: RGBA, 87: BGRA, 91: BGRA };

/** Decodes the largest mipmap level of a DirectDraw Surface file's first surface. */
export function decodeDds(bytes: Uint8Array, path: string): Pixels {
  if (bytes.length < HEADER_BYTES + 1) throw corruptPicture(path, 'it ends within its header');
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  const field = (offset: number): number => (offset + 4 <= bytes.length ? view.getUint32(offset, true) : 0);
  const [size, flags] = [{ width: field(16), height: field(12) }, field(80)];
  checkSize(size, path);
  const letters = flags & HAS_CODE ? String.fromCharCode(...bytes.subarray(84, 88)) : '';
  const code = letters === 'DX10' ? String(field(HEADER_BYTES)) : letters;
  const data = bytes.subarray(HEADER_BYTES + (letters === 'DX10' ? EXTENSION_BYTES : 0));
  const [format, pixelBytes] = [BLOCKS[code], code ? 4 : field(88) / 8];
  if (format ? false : code ? !MASKS[code] : ![1, 2, 3, 4].includes(pixelBytes)) {
    const message = `The DDS picture ${path} is in a format (${code.replace(/\W/g, '?') || 'plain'}) that is not read.`;
    throw new ProblemError('picture-format', message, 'Save it as DXT1, DXT3, DXT5 or uncompressed, or as PNG.');
  }
  if (data.length < (format ? blockBytes(size, format) : size.width * size.height * pixelBytes)) {
    throw corruptPicture(path, 'it is cut short');
  }
  if (format) return decodeBlocks(data, size, format);

  const colors = flags & GREY ? [92, 92, 92] : [92, 96, 100];
  const masks = MASKS[code] ?? [...colors.map(field), flags & (HAS_ALPHA | ONLY_ALPHA) ? field(104) : 0];
  const pixels = blankPixels(size);
  for (let pixel = 0; pixel < size.width * size.height; pixel++) {
    let value = 0;
    for (let byte = 0; byte < pixelBytes; byte++) value |= (data[pixel * pixelBytes + byte] as number) << (8 * byte);
    for (let channel = 0; channel < 4; channel++) {
      const mask = masks[channel];
      if (mask) pixels.data[pixel * 4 + channel] = (((value & mask) >>> 0) * 255) / mask;
    }
  }
  return pixels;
}
