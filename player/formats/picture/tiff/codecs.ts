/** Chooses the decompressor for a page's strips or tiles. The larger ones are loaded on first use. */
import type { Size } from '../../../../schema/show/size.ts';
import { jpegSize } from '../jpeg.ts';
import type { Directory } from './directory.ts';
import type { FaxCoding } from './fax.ts';
import { JPEG_COMPRESSIONS, type Layout, unsupportedTiff } from './layout.ts';
import { decodeLzw } from './lzw.ts';

/** `length` is the number of bytes that are wanted. If the data is damaged, the function returns fewer or throws. */
export type Decompress = (data: Uint8Array, length: number, size: Size) => Uint8Array;

const UNSUPPORTED_NAMES: Readonly<Record<number, string>> = {
  33003: 'JPEG 2000',
  33005: 'JPEG 2000',
  34661: 'JBIG',
  34712: 'JPEG 2000',
  34887: 'LERC',
  34925: 'LZMA',
  50001: 'WebP',
  50002: 'JPEG XL',
  52546: 'JPEG XL',
};
const RGB_PHOTOMETRIC = 2;
/** A JPEG may be padded to whole blocks, which have at most this many pixels a side. */
const JPEG_BLOCK = 32;

export function decodePackBits(data: Uint8Array, length: number): Uint8Array {
  const output = new Uint8Array(length);
  let filled = 0;
  for (let at = 0; at + 1 < data.length && filled < length; ) {
    const header = data[at++] as number;
    if (header < 128) {
      for (const end = Math.min(data.length, at + header + 1); at < end; ) output[filled++] = data[at++] as number;
    } else if (header > 128) {
      output.fill(data[at++] as number, filled, filled + 257 - header);
      filled += 257 - header;
    }
  }
  return output.subarray(0, filled);
}

async function deflateCodec(): Promise<Decompress> {
  const { inflateSync } = await import('fflate');
  // The two bytes of zlib's header are skipped, and its checksum is not needed.
  return (data, length) => inflateSync(data.subarray(2), { out: new Uint8Array(length) });
}

async function zstdCodec(): Promise<Decompress> {
  const zstd = await import('fzstd');
  return (data, length) => {
    const output = new Uint8Array(length);
    let filled = 0;
    // Only the streaming interface tells how much it has decoded.
    new zstd.Decompress((part) => {
      output.set(part.subarray(0, length - filled), filled);
      filled = Math.min(length, filled + part.length);
    }).push(data, true);
    return output.subarray(0, filled);
  };
}

async function faxCodec(coding: FaxCoding): Promise<Decompress> {
  const { decodeFax } = await import('./fax.ts');
  return (data, _, size) => decodeFax(data, size, coding);
}

async function jpegCodec(page: Directory, { segment, samples, planar, bits }: Layout): Promise<Decompress> {
  if (bits !== 8) throw unsupportedTiff(page.path, `is compressed as JPEG with ${bits} bits in a channel`);
  const { jpegSamplesOf } = await import('../color/jpeg-samples.ts');
  // The shared tables are a JPEG without a picture. Their end marker and the segment's start marker are dropped.
  const tables = page.bytes('jpegTables')?.subarray(0, -2) ?? Uint8Array.of(0xff, 0xd8);
  const channels = planar ? 1 : samples;
  return (data, length, { width, height }) => {
    const jpeg = new Uint8Array(tables.length + data.length - 2);
    jpeg.set(tables);
    jpeg.set(data.subarray(2), tables.length);
    const stated = jpegSize(new DataView(jpeg.buffer));
    const fits = stated.width <= segment.width + JPEG_BLOCK && stated.height <= segment.height + JPEG_BLOCK;
    // A JFIF segment always holds YCbCr, whatever the page says.
    const isRgb =
      page.number('photometric', 0) === RGB_PHOTOMETRIC && String.fromCharCode(...data.subarray(6, 10)) !== 'JFIF';
    const decoded = fits ? jpegSamplesOf(jpeg, isRgb) : null;
    if (decoded?.channels !== channels || decoded.width < width || decoded.height < height) return new Uint8Array();
    const output = new Uint8Array(length);
    for (let row = 0; row < height; row++) {
      const start = row * decoded.width * channels;
      output.set(decoded.samples.subarray(start, start + width * channels), row * width * channels);
    }
    return output;
  };
}

export async function codecOf(page: Directory, layout: Layout): Promise<Decompress> {
  const { compression } = layout;
  if (JPEG_COMPRESSIONS.includes(compression)) return jpegCodec(page, layout);
  switch (compression) {
    case 1:
      return (data, length) => new Uint8Array(data.subarray(0, length));
    case 2:
      return faxCodec('runs');
    case 3:
      return faxCodec(page.number('faxOptions', 0) & 1 ? 'group3-2d' : 'group3');
    case 4:
      return faxCodec('group4');
    case 5:
      return decodeLzw;
    case 8:
    case 32946:
      return deflateCodec();
    case 32773:
      return decodePackBits;
    case 50000:
      return zstdCodec();
    default:
      throw unsupportedTiff(
        page.path,
        `is compressed with ${UNSUPPORTED_NAMES[compression] ?? `method ${compression}`}`,
      );
  }
}
