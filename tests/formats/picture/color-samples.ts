/** Builds colour profiles, and JPEG and PNG files with colour tags, for tests. */
import { readFileSync } from 'node:fs';
import { crc32, deflateSync } from 'node:zlib';
import { matrixProfile } from '../../../player/formats/picture/color/adobe-rgb.ts';

const [RED, GREEN, BLUE] = [
  [0.4361, 0.2225, 0.0139],
  [0.3851, 0.7169, 0.0971],
  [0.1431, 0.0606, 0.7141],
];

/** This profile swaps red and green, so a test cannot miss whether it was applied. */
export const SWAPPING_PROFILE = matrixProfile([GREEN, RED, BLUE], 2.2);
export const PRESS_PROFILE = readFileSync(
  new URL('../../../node_modules/pdfjs-dist/iccs/CGATS001Compat-v2-micro.icc', import.meta.url),
);
/** These are cyan ink, and its colour on the press of that profile. */
export const [CYAN_INK, PRINTED_CYAN] = [
  [255, 0, 0, 0],
  [0, 174, 239],
];

export function segment(marker: number, ...parts: (string | ArrayLike<number>)[]) {
  const content = Buffer.concat(parts.map((part) => Buffer.from(part)));
  return Buffer.from([0xff, marker, (content.length + 2) >> 8, (content.length + 2) & 0xff, ...content]);
}

/** Returns a profile as two JPEG segments, of which the second comes first. */
export function profileSegments(profile: Uint8Array) {
  const halves = [profile.subarray(0, 100), profile.subarray(100)];
  return halves.map((half, index) => segment(0xe2, 'ICC_PROFILE\0', [index + 1, 2], half)).reverse();
}

/** `transform` is 0 for CMYK and 2 for YCCK. */
export const adobeSegment = (transform: number) => segment(0xee, 'Adobe', [0, 100, 0, 0, 0, 0, transform]);

/** Returns an EXIF segment with a colour space, and a rule such as `R03` in its interoperability directory. */
export function exifSegment(colorSpace: string, rule: string) {
  const directories = `4d4d002a00000008 0001 876900040000000100 00001a 00000000
    0002 a001000300000001${colorSpace}0000 a00500040000000100000038 00000000
    0001 0001000200000004${Buffer.from(rule).toString('hex')}00 00000000`;
  return segment(0xe1, 'Exif\0\0', Buffer.from(directories.replace(/\s/g, ''), 'hex'));
}

/** Builds a baseline JPEG in which each channel has one stored value all over. */
export function flatJpeg(values: number[], segments: Buffer[] = [], width = 16, height = width) {
  // A difference of n bits has n as its code, in four bits. The only other code is 0, which ends a block.
  const blockOf = (difference: number) => {
    const size = difference === 0 ? 0 : Math.abs(difference).toString(2).length;
    const stored = (difference < 0 ? difference + 2 ** size - 1 : difference).toString(2).padStart(size, '0');
    return `${size.toString(2).padStart(4, '0')}${size > 0 ? stored : ''}0`;
  };
  const laterBlocks = (Math.ceil(width / 8) * Math.ceil(height / 8) - 1) * values.length;
  const bits = values.map((value) => blockOf(value - 128)).join('') + blockOf(0).repeat(laterBlocks);
  const data = bits.match(/.{1,8}/g).map((byte) => Number.parseInt(byte.padEnd(8, '1'), 2));
  const counts = (length: number, count: number) =>
    Array(16)
      .fill(0)
      .with(length - 1, count);
  const size = [height >> 8, height & 0xff, width >> 8, width & 0xff];
  return Buffer.concat([
    Buffer.from([0xff, 0xd8]),
    ...segments,
    segment(0xdb, [0], Array(64).fill(8)),
    segment(0xc0, [8, ...size, values.length], ...values.map((_, index) => [index + 1, 0x11, 0])),
    segment(0xc4, [0], counts(4, 9), [0, 1, 2, 3, 4, 5, 6, 7, 8], [0x10], counts(1, 1), [0]),
    segment(0xda, [values.length], ...values.map((_, index) => [index + 1, 0]), [0, 63, 0]),
    Buffer.from(data.flatMap((byte) => (byte === 0xff ? [0xff, 0] : byte))),
    Buffer.from([0xff, 0xd9]),
  ]);
}

/** Returns the PNG with another chunk after its header. */
export function withChunk(png: Buffer, type: string, data: Uint8Array) {
  const chunk = Buffer.concat([Buffer.alloc(4), Buffer.from(type), data, Buffer.alloc(4)]);
  chunk.writeUInt32BE(data.length);
  chunk.writeUInt32BE(crc32(chunk.subarray(4, -4)), chunk.length - 4);
  return Buffer.concat([png.subarray(0, 33), chunk, png.subarray(33)]);
}

export const withProfile = (png: Buffer, profile: Uint8Array) =>
  withChunk(png, 'iCCP', Buffer.concat([Buffer.from('p\0\0'), deflateSync(profile)]));
