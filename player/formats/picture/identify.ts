import { ProblemError } from '../../../schema/diagnostics/diagnostic.ts';
import type { Size } from '../../../schema/show/size.ts';
import { jpegSize } from './jpeg.ts';
import { checkSize, corruptPicture } from './pixels.ts';
import { isSgi } from './sgi.ts';
import { isTga } from './tga.ts';

export type PictureFormat =
  'png' | 'jpeg' | 'gif' | 'webp' | 'avif' | 'heic' | 'bmp' | 'svg' | 'sgi' | 'tga' | 'dds' | 'tiff';

/** The `<svg` tag and the size of an AVIF or HEIC are looked for only in this many leading bytes. */
const HEAD_BYTES = 65536;

function webpSize(view: DataView, head: string): Size {
  if (head.startsWith('VP8X', 12)) {
    return { width: (view.getUint32(24, true) & 0xffffff) + 1, height: (view.getUint32(26, true) >>> 8) + 1 };
  }
  if (head.startsWith('VP8L', 12)) {
    const bits = view.getUint32(21, true);
    return { width: (bits & 0x3fff) + 1, height: ((bits >>> 14) & 0x3fff) + 1 };
  }
  return { width: view.getUint16(26, true) & 0x3fff, height: view.getUint16(28, true) & 0x3fff };
}

/** Returns the size of the file's largest image, since it may also hold tiles and thumbnails. */
function heifSize(view: DataView, head: string): Size {
  let largest = { width: 1, height: 1 };
  for (const { index } of head.matchAll(/\0{3}.ispe/g)) {
    const size = { width: view.getUint32(index + 12), height: view.getUint32(index + 16) };
    if (size.width * size.height > largest.width * largest.height) largest = size;
  }
  return largest;
}

function bmpSize(view: DataView): Size {
  if (view.getUint32(14, true) === 12) return { width: view.getUint16(18, true), height: view.getUint16(20, true) };
  return { width: view.getInt32(18, true), height: Math.abs(view.getInt32(22, true)) };
}

/**
 * A library or the browser decodes these formats, so their size is checked first. A signature is matched against the
 * file's bytes decoded as Windows-1252.
 */
const SIZED_FORMATS: readonly [PictureFormat, RegExp, (view: DataView, head: string) => Size][] = [
  ['png', /^.PNG\r\n/, (view) => ({ width: view.getUint32(16), height: view.getUint32(20) })],
  ['jpeg', /^\xff\xd8\xff/, jpegSize],
  ['gif', /^GIF8[79]a/, (view) => ({ width: view.getUint16(6, true), height: view.getUint16(8, true) })],
  ['webp', /^RIFF.{4}WEBP/s, webpSize],
  ['avif', /^.{4}ftyp(.{4}){0,16}avi[fs]/s, heifSize],
  ['heic', /^.{4}ftyp(.{4}){0,16}(he[iv][cxms]|m[is]f1)/s, heifSize],
  ['bmp', /^BM.{13}\0{3}/s, bmpSize],
];

const headOf = (bytes: Uint8Array): string => new TextDecoder('latin1').decode(bytes.subarray(0, HEAD_BYTES));

/** Returns the size in the header of one of the formats above, before any rotation. Returns null for another format. */
export function statedSizeOf(bytes: Uint8Array, format: PictureFormat): Size | null {
  const sizeOf = SIZED_FORMATS.find(([known]) => known === format)?.[2];
  return sizeOf?.(new DataView(bytes.buffer, bytes.byteOffset, bytes.length), headOf(bytes)) ?? null;
}

/**
 * Detects a picture's format from its content. Throws a `ProblemError` if the format is unknown, or if the header of one
 * of the formats above is damaged or gives too many pixels.
 */
export function identifyPicture(bytes: Uint8Array, path: string): PictureFormat {
  if (bytes.length === 0) throw corruptPicture(path, 'the file is empty');
  const head = headOf(bytes);
  for (const [format, signature, sizeOf] of SIZED_FORMATS) {
    if (!signature.test(head)) continue;
    try {
      checkSize(sizeOf(new DataView(bytes.buffer, bytes.byteOffset, bytes.length), head), path);
    } catch (error) {
      throw error instanceof RangeError ? corruptPicture(path, 'it ends within its header') : error;
    }
    return format;
  }
  if (head.startsWith('DDS ')) return 'dds';
  if (/^(II[*+]\0|MM\0[*+])/.test(head)) return 'tiff';
  // The only picture that comes in gzip is SVGZ.
  if (bytes[0] === 0x1f && bytes[1] === 0x8b) return 'svg';
  if (isSgi(bytes)) return 'sgi';
  if (isTga(bytes)) return 'tga';
  // With its zero bytes removed, UTF-16 markup reads as ASCII.
  const markup = head.replaceAll('\0', '');
  // A web page may hold an SVG, and an SVG's label may hold a web page, so the first of the two tags decides.
  const firstTag = /<(?:\w+:)?(svg|html)[\s>]/i.exec(markup)?.[1];
  if (/^.{0,3}\s*</.test(markup) && firstTag === 'svg') return 'svg';
  throw new ProblemError(
    'picture-format',
    `${path} is not a picture in a known format.`,
    'Save it as PNG, JPEG, GIF, WebP, AVIF, HEIC, SVG, BMP, TIFF, DDS, TGA or SGI.',
  );
}
