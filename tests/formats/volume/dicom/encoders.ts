/** Compresses frames for the tests of the codecs. */
import { deflateRawSync } from 'node:zlib';
import loadCharLs from '@cornerstonejs/codec-charls/wasmjs';
import loadOpenJpeg from '@cornerstonejs/codec-openjpeg/wasmjs';
import { SYNTAX } from '../../../support/dicom.ts';

export const SIZE = [9, 6];
export const VALUES = Int16Array.from({ length: 54 }, (_, at) =>
  at < 2 ? at * 65_535 - 32_768 : ((at * 7919) % 4000) - 1000,
);
const BYTES = Buffer.from(VALUES.buffer);

const quiet = { print: () => {}, printErr: () => {} };
export const { JpegLSEncoder } = await loadCharLs({ ...quiet });
export const { J2KEncoder } = await loadOpenJpeg({ ...quiet });

export function encoded(Encoder, values, frame = {}) {
  const encoder = new Encoder();
  const info = { width: 9, height: 6, bitsPerSample: 16, componentCount: 1, isSigned: true, ...frame };
  encoder.getDecodedBuffer(info).set(new Uint8Array(values.buffer));
  encoder.setDecompositions?.(1);
  encoder.encode();
  return Buffer.from(encoder.getEncodedBuffer());
}

/** Encodes each plane of bytes as one segment, in which each run of equal bytes is a run. */
export function rleFrame(planes) {
  const segments = planes.map((plane) => {
    const bytes = [];
    for (let at = 0, length = 1; at < plane.length; at += length) {
      for (length = 1; length < 128 && plane[at + length] === plane[at]; ) length++;
      bytes.push((257 - length) & 0xff, plane[at]);
    }
    return Buffer.from(bytes);
  });
  const header = new Uint32Array(16);
  header[0] = segments.length;
  for (const index of segments.keys()) header[index + 1] = 64 + Buffer.concat(segments.slice(0, index)).length;
  return Buffer.concat([Buffer.from(header.buffer), ...segments]);
}

const word = (number) => [number >> 8, number & 0xff];
const segment = (marker, ...body) => [0xff, marker, ...word(body.flat().length + 2), ...body.flat()];
const binary = (number, length) => (length ? number.toString(2).padStart(length, '0') : '');

/** Every symbol has a code of 8 bits, which is the symbol itself. */
const huffmanTable = (id) =>
  segment(
    0xc4,
    id,
    Array.from({ length: 16 }, (_, index) => (index === 7 ? 255 : 0)),
    [...Array(255).keys()],
  );

function coded(value, zerosBefore = 0) {
  const length = 32 - Math.clz32(Math.abs(value));
  const bits = length === 16 ? '' : binary(value < 0 ? value + 2 ** length - 1 : value, length);
  return binary(zerosBefore * 16 + length, 8) + bits;
}

function scanData(intervals) {
  return intervals.flatMap((bits, index) => {
    const bytes = bits.match(/.{1,8}/g).map((byte) => Number.parseInt(byte.padEnd(8, '1'), 2));
    const restart = index > 0 ? [0xff, 0xd0 + ((index - 1) % 8)] : [];
    return [...restart, ...bytes.flatMap((byte) => (byte === 0xff ? [0xff, 0] : byte))];
  });
}

function jpeg(marker, precision, [columns, rows], channels, ...parts) {
  const components = Array.from({ length: channels }, (_, index) => [index + 1, 0x11, 0]).flat();
  const frame = segment(marker, precision, word(rows), word(columns), channels, components);
  return Buffer.from([0xff, 0xd8, ...frame, ...huffmanTable(0), ...parts.flat(), 0xff, 0xd9]);
}

/** Encodes each plane as a scan of its own, or all in one if `interleaved`. `restartRows` is the rows in an interval. */
export function losslessJpeg(size, planes, { predictor = 1, shift = 0, restartRows = 0, interleaved = false } = {}) {
  const [columns, rows] = size;
  const intervalRows = restartRows || rows;
  const codeOf = (plane, x, y) => {
    const [value, a, b, c] = [0, 1, columns, columns + 1].map((back) => plane[y * columns + x - back] >> shift);
    const inside = [a, b, c, a + b - c, a + ((b - c) >> 1), b + ((a - c) >> 1), (a + b) >> 1][predictor - 1];
    const prediction = y % intervalRows === 0 ? (x === 0 ? 2 ** (15 - shift) : a) : x === 0 ? b : inside;
    return coded(((value - prediction) << 16) >> 16);
  };
  const scans = (interleaved ? [planes] : planes.map((plane) => [plane])).map((members) => {
    const intervals = Array(Math.ceil(rows / intervalRows)).fill('');
    for (let y = 0; y < rows; y++)
      for (let x = 0; x < columns; x++)
        intervals[Math.floor(y / intervalRows)] += members.map((plane) => codeOf(plane, x, y)).join('');
    const components = members.flatMap((plane) => [planes.indexOf(plane) + 1, 0]);
    return [...segment(0xda, members.length, components, predictor, 0, shift), ...scanData(intervals)];
  });
  return jpeg(0xc3, 16, size, planes.length, segment(0xdd, word(restartRows * columns)), ...scans);
}

/** Encodes blocks of 12 bits, each in its own interval. A block is its first three coefficients, with steps of 2. */
export function deepJpeg(size, blocks) {
  const intervals = blocks.map(([dc, across, down]) => coded(dc) + coded(across) + coded(down) + coded(0));
  const tables = [huffmanTable(0x10), segment(0xdb, 0, Array(64).fill(2)), segment(0xdd, word(1))];
  return jpeg(0xc1, 12, size, 1, ...tables, segment(0xda, 1, 1, 0, 0, 63, 0), scanData(intervals));
}

/** Each of these holds `VALUES`. */
export const FRAMES = {
  RLE: [SYNTAX.rle, rleFrame([1, 0].map((byte) => BYTES.filter((_, at) => at % 2 === byte)))],
  'lossless JPEG': [SYNTAX.jpegLossless, losslessJpeg(SIZE, [new Uint16Array(VALUES.buffer)])],
  'JPEG-LS': [SYNTAX.jpegLs, encoded(JpegLSEncoder, VALUES)],
  'JPEG 2000': [SYNTAX.jpeg2000, encoded(J2KEncoder, VALUES)],
  'a deflated frame': [SYNTAX.deflatedFrames, deflateRawSync(BYTES)],
};
