/** Reads DICOM from memory, and compresses frames for the tests of the codecs. */
import { expect } from 'vitest';
import { readDicom } from '../../../../player/formats/volume/dicom/read-dicom.ts';
import { ProblemError } from '../../../../schema/diagnostics/diagnostic.ts';
import { dicomSlice } from '../../../support/dicom.ts';
import { memorySource } from '../../../support/volumes.ts';

/** Returns the volume, with the values that its samples stand for and the codes of its notes. */
export async function read(files, options = {}) {
  const volume = await readDicom(memorySource({ ...[files].flat() }, options));
  const { samples, slope, intercept } = volume.voxels;
  const values = Array.from(samples, (sample) => sample * slope + intercept);
  return { ...volume, values, codes: volume.notes.map(({ code }) => code) };
}

export async function refusal(files, options = {}) {
  const error = await read(files, options).catch((thrown) => thrown);
  expect(error).toBeInstanceOf(ProblemError);
  return error.problem;
}

/** Returns a file of one slice that has a single row. */
export const row = (length, attributes, encoding = {}) =>
  dicomSlice({ size: [length, 1, 1], attributes: () => attributes, ...encoding }, 0);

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
