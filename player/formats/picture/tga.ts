import type { Size } from '../../../schema/show/size.ts';
import { blankPixels, checkSize, corruptPicture, type Pixels } from './pixels.ts';

const HEADER_BYTES = 18;
const MAX_RUN_LENGTH = 128;
const COLOR_BITS = [15, 16, 24, 32];

interface Header extends Size {
  readonly kind: 'palette' | 'color' | 'grey';
  readonly compressed: boolean;
  readonly pixelBits: number;
  readonly alphaBits: number;
  readonly rightFirst: boolean;
  readonly topFirst: boolean;
  readonly palette: { readonly start: number; readonly first: number; readonly length: number; readonly bits: number };
  readonly dataStart: number;
}

/** Reads the pixel at byte offset `from`, and writes it as RGBA to `out` at offset `to`. */
type PixelReader = (from: number, out: Uint8ClampedArray, to: number) => void;

function readHeader(bytes: Uint8Array): Header | null {
  if (bytes.length < HEADER_BYTES) return null;
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  const hasPalette = view.getUint8(1);
  const type = view.getUint8(2);
  const kind = ([undefined, 'palette', 'color', 'grey'] as const)[type & ~8];
  const pixelBits = view.getUint8(16);
  const descriptor = view.getUint8(17);
  const palette = {
    start: HEADER_BYTES + view.getUint8(0),
    first: view.getUint16(3, true),
    length: hasPalette ? view.getUint16(5, true) : 0,
    bits: view.getUint8(7),
  };
  if (!kind || hasPalette > 1 || !(kind === 'color' ? COLOR_BITS : [8, 16]).includes(pixelBits)) return null;
  if (kind === 'palette' && !(hasPalette && COLOR_BITS.includes(palette.bits))) return null;
  return {
    kind,
    compressed: type > 8,
    width: view.getUint16(12, true),
    height: view.getUint16(14, true),
    pixelBits,
    alphaBits: descriptor & 0x0f,
    rightFirst: (descriptor & 0x10) !== 0,
    topFirst: (descriptor & 0x20) !== 0,
    palette,
    dataStart: palette.start + palette.length * Math.ceil(palette.bits / 8),
  };
}

/** TGA has no signature, so this returns true for any plausible header. Try the other formats first. */
export function isTga(bytes: Uint8Array): boolean {
  return readHeader(bytes) !== null;
}

function colorReader(bytes: Uint8Array, bits: number, alphaBits: number): PixelReader {
  if (bits >= 24) {
    return (from, out, to) => {
      for (let i = 0; i < 3; i++) out[to + i] = bytes[from + 2 - i] ?? 0;
      if (bits === 32) out[to + 3] = bytes[from + 3] ?? 0;
    };
  }
  return (from, out, to) => {
    const word = (bytes[from] ?? 0) | ((bytes[from + 1] ?? 0) << 8);
    for (let i = 0; i < 3; i++) out[to + i] = (((word >> (10 - 5 * i)) & 31) * 255) / 31;
    if (bits === 16 && alphaBits > 0) out[to + 3] = word & 0x8000 ? 255 : 0;
  };
}

function pixelReader(bytes: Uint8Array, { kind, pixelBits, alphaBits, palette }: Header): PixelReader {
  if (kind === 'color') return colorReader(bytes, pixelBits, alphaBits);
  if (kind === 'grey') {
    return (from, out, to) => {
      for (let i = 0; i < 3; i++) out[to + i] = bytes[from] ?? 0;
      if (pixelBits === 16) out[to + 3] = bytes[from + 1] ?? 0;
    };
  }
  const readEntry = colorReader(bytes, palette.bits, alphaBits);
  const entryBytes = Math.ceil(palette.bits / 8);
  return (from, out, to) => {
    const index = (bytes[from] ?? 0) + (pixelBits === 16 ? (bytes[from + 1] ?? 0) * 256 : 0) - palette.first;
    if (index >= 0 && index < palette.length) readEntry(palette.start + index * entryBytes, out, to);
  };
}

/** Many programs write an alpha channel of zeros for a picture that has none. */
function ignoreEmptyAlpha(data: Uint8ClampedArray): void {
  for (let alpha = 3; alpha < data.length; alpha += 4) if (data[alpha] !== 0) return;
  for (let alpha = 3; alpha < data.length; alpha += 4) data[alpha] = 255;
}

export function decodeTga(bytes: Uint8Array, path: string): Pixels {
  const header = readHeader(bytes);
  if (!header) throw corruptPicture(path, 'its header is not that of a TGA file');
  checkSize(header, path);
  const { width, height, compressed } = header;
  const total = width * height;
  const pixelBytes = Math.ceil(header.pixelBits / 8);
  const leastBytes = compressed ? Math.ceil(total / MAX_RUN_LENGTH) * (1 + pixelBytes) : total * pixelBytes;
  if (bytes.length < header.dataStart + leastBytes) throw corruptPicture(path, 'it is cut short');

  const pixels = blankPixels(header);
  const readPixel = pixelReader(bytes, header);
  let at = header.dataStart;
  for (let done = 0; done < total; ) {
    const packet = compressed ? (bytes[at++] ?? 0) : 0;
    const count = Math.min(total - done, compressed ? (packet & 0x7f) + 1 : total);
    const repeats = packet > 0x7f;
    const end = at + (repeats ? 1 : count) * pixelBytes;
    if (end > bytes.length) throw corruptPicture(path, 'it is cut short');
    for (let i = 0; i < count; i++, done++) {
      const column = done % width;
      const row = (done - column) / width;
      const x = header.rightFirst ? width - 1 - column : column;
      const y = header.topFirst ? row : height - 1 - row;
      readPixel(repeats ? at : at + i * pixelBytes, pixels.data, (y * width + x) * 4);
    }
    at = end;
  }
  ignoreEmptyAlpha(pixels.data);
  return pixels;
}
