import UTIF from 'utif2';
import type { Size } from '../../../schema/show/size.ts';
import { checkSize, corruptPicture, type Pixels } from './pixels.ts';

const [WIDTH, HEIGHT, BITS, COMPRESSION, SAMPLES, PALETTE] = [256, 257, 258, 259, 277, 320];
const [STRIP_OFFSETS, STRIP_LENGTHS] = [273, 279];
const [TILE_WIDTH, TILE_HEIGHT, TILE_OFFSETS, TILE_LENGTHS] = [322, 323, 324, 325];
const LZW = 5;
/** This allows 32 samples of 32 bits, which is far more than a picture has. */
const MAX_BITS_PER_PIXEL = 1024;
/** The pixels cannot be decoded if the values of one of these tags are lost. */
const ESSENTIAL = [BITS, PALETTE, STRIP_OFFSETS, STRIP_LENGTHS, TILE_OFFSETS, TILE_LENGTHS];
/** Some encoders end an LZW strip with a malformed code, so one within this many bytes of the end is ignored. */
const LZW_TAIL_BYTES = 4;
/** This gives the size in bytes of each TIFF field type. */
const FIELD_BYTES = [0, 1, 1, 2, 4, 8, 1, 1, 2, 4, 8, 4, 8, 4];
/** These tags point to further directories, which the decoder would follow even if they formed a loop. */
const POINTERS = [330, 34665, 34853, 37500, 50740];

/**
 * Returns a copy of the file in which only the first directory can be reached. Throws if that directory is cut short,
 * or if a field claims more bytes than the file has.
 */
function firstPageOf(bytes: Uint8Array): ArrayBuffer {
  const { buffer } = Uint8Array.from(bytes);
  const [view, little] = [new DataView(buffer), bytes[0] === 0x49];
  const start = view.getUint32(4, little);
  const end = start + 2 + 12 * view.getUint16(start, little);
  for (let entry = start + 2; entry < end; entry += 12) {
    const [tag, type] = [view.getUint16(entry, little), view.getUint16(entry + 2, little)];
    const length = view.getUint32(entry + 4, little) * (FIELD_BYTES[type] ?? 1);
    const offset = length > 4 && ESSENTIAL.includes(tag) ? view.getUint32(entry + 8, little) : 0;
    if (offset + length > bytes.length) throw new RangeError();
    if (POINTERS.includes(tag)) view.setUint16(entry, 0xffff);
  }
  view.setUint32(end, 0);
  return buffer;
}

const valuesOf = (page: UTIF.IFD, tag: number): number[] => (page[`t${tag}`] as number[] | undefined) ?? [];

/** Checks the numbers by which the decoder allocates and loops, and returns the picture's size. */
function checkedSizeOf(page: UTIF.IFD, path: string): Size {
  const sizeAt = (widthTag: number, heightTag: number): Size => {
    const [[width = 0], [height = 0]] = [valuesOf(page, widthTag), valuesOf(page, heightTag)];
    if (!Number.isInteger(width) || !Number.isInteger(height)) throw corruptPicture(path, 'its size is invalid');
    checkSize({ width, height }, path);
    return { width, height };
  };
  const [[bits = 1], [samples = 1]] = [valuesOf(page, BITS), valuesOf(page, SAMPLES)];
  if (bits * samples > MAX_BITS_PER_PIXEL)
    throw corruptPicture(path, `its header gives ${samples} samples of ${bits} bits`);
  if (`t${TILE_WIDTH}` in page) sizeAt(TILE_WIDTH, TILE_HEIGHT);
  return sizeAt(WIDTH, HEIGHT);
}

/** Returns the number of bytes before the first LZW code that is not in the table, or all of them if there is none. */
function validLzwLength(data: Uint8Array): number {
  const [clear, end] = [256, 257];
  let [width, highestCode] = [9, end + 1];
  for (let bit = 0; bit < data.length * 8; ) {
    const at = bit >>> 3;
    const window = ((data[at] ?? 0) << 16) | ((data[at + 1] ?? 0) << 8) | (data[at + 2] ?? 0);
    const code = (window >>> (24 - (bit & 7) - width)) & ((1 << width) - 1);
    if (code === end) break;
    if (code > highestCode) return at;
    bit += width;
    if (code === clear) [width, highestCode] = [9, end];
    else if (++highestCode + 1 === 1 << width && width < 12) width++;
  }
  return data.length;
}

/**
 * Shortens the page's strips or tiles to the bytes that are safe to decode. The decoder trusts their stated lengths,
 * and can loop for ever on an invalid LZW code.
 */
function limitSegments(page: UTIF.IFD, bytes: Uint8Array, path: string): void {
  const tiled = `t${TILE_WIDTH}` in page;
  const tagOf = (strips: number, tiles: number): number => (tiled || !(`t${strips}` in page) ? tiles : strips);
  const lengths = valuesOf(page, tagOf(STRIP_LENGTHS, TILE_LENGTHS));
  for (const [index, offset] of valuesOf(page, tagOf(STRIP_OFFSETS, TILE_OFFSETS)).entries()) {
    const data = bytes.subarray(offset, offset + (lengths[index] ?? 0));
    const length = valuesOf(page, COMPRESSION)[0] === LZW ? validLzwLength(data) : data.length;
    if (length < data.length - LZW_TAIL_BYTES) throw corruptPicture(path, 'its compressed data is invalid');
    lengths[index] = length;
  }
}

export function decodeTiff(bytes: Uint8Array, path: string): Pixels {
  try {
    const buffer = firstPageOf(bytes);
    const page = UTIF.decode(buffer)[0] as UTIF.IFD;
    const { width, height } = checkedSizeOf(page, path);
    limitSegments(page, bytes, path);
    UTIF.decodeImage(buffer, page);
    const { buffer: rgba } = UTIF.toRGBA8(page);
    return { width, height, data: new Uint8ClampedArray(rgba as ArrayBuffer) };
  } catch (error) {
    throw error instanceof Error && 'problem' in error
      ? error
      : corruptPicture(path, 'it starts as TIFF but cannot be decoded');
  }
}
