/** Writes Gaussian splats in each of their formats. */
import { gzipSync } from 'node:zlib';
import { packed } from './drawn.ts';

const CONSTANT_HARMONIC = 0.28209479177387814;
const coefficientOf = (value) => (value - 0.5) / CONSTANT_HARMONIC;

/** A rotation is a quaternion with w first. `rest` has the coefficients of three harmonics for each colour channel. */
export const splat = (position, color, more = {}) => ({
  position,
  color,
  opacity: 0.98,
  sizes: [0.25, 0.25, 0.25],
  rotation: [1, 0, 0, 0],
  rest: Array(9).fill(0),
  ...more,
});

export function splatPly(splats) {
  const numbered = (name, length) => Array.from({ length }, (_, index) => `${name}_${index}`);
  const names = [
    ...'xyz',
    ...numbered('f_dc', 3),
    ...numbered('f_rest', 9),
    'opacity',
    ...numbered('scale', 3),
    ...numbered('rot', 4),
  ];
  const header = `ply\nformat binary_little_endian 1.0\nelement vertex ${splats.length}\n`;
  return Buffer.concat([
    Buffer.from(`${header}${names.map((name) => `property float ${name}\n`).join('')}end_header\n`),
    ...splats.map(({ position, color, rest, opacity, sizes, rotation }) =>
      packed(
        'FloatLE',
        ...position,
        ...color.map(coefficientOf),
        ...rest,
        -Math.log(1 / opacity - 1),
        ...sizes.map(Math.log),
        ...rotation,
      ),
    ),
  ]);
}

const bytesOf = (values) => Buffer.from(Uint8ClampedArray.from(values));

export const splatFile = (splats) =>
  Buffer.concat(
    splats.flatMap(({ position, sizes, color, opacity, rotation }) => [
      packed('FloatLE', ...position, ...sizes),
      bytesOf([...color, opacity].map((value) => value * 255)),
      bytesOf(rotation.map((value) => value * 128 + 128)),
    ]),
  );

/** Zstandard can hold bytes as they are, in a frame of one raw block. */
const zstdFrame = (bytes) =>
  Buffer.concat([
    Buffer.of(0x28, 0xb5, 0x2f, 0xfd, 0x20, bytes.length),
    packed('UInt32LE', bytes.length * 8 + 1).subarray(0, 3),
    bytes,
  ]);

/** From version 3 the largest component is left out, which here must be w. */
function spzRotation([, x, y, z], version) {
  if (version < 3) return bytesOf([x, y, z].map((value) => (value + 1) * 127.5));
  const bitsOf = (value) => (value < 0 ? 512 : 0) + Math.round((Math.abs(value) / Math.SQRT1_2) * 511);
  return packed(
    'UInt32LE',
    [x, y, z].reduce((bits, value) => bits * 1024 + bitsOf(value), 3),
  );
}

export function spz(splats, version) {
  const streams = [
    ({ position }) => Buffer.concat(position.map((value) => packed('Int32LE', value * 4096).subarray(0, 3))),
    ({ opacity }) => bytesOf([opacity * 255]),
    ({ color }) => bytesOf(color.map((value) => (coefficientOf(value) * 0.15 + 0.5) * 255)),
    ({ sizes }) => bytesOf(sizes.map((size) => (Math.log(size) + 10) * 16)),
    ({ rotation }) => spzRotation(rotation, version),
  ].map((encode) => Buffer.concat(splats.map(encode)));
  const start = [Buffer.from('NGSP'), packed('UInt32LE', version, splats.length), Buffer.of(0, 12, 0)];
  if (version < 4) return gzipSync(Buffer.concat([...start, Buffer.of(0), ...streams]));
  const frames = streams.map(zstdFrame);
  const table = streams.map(({ length }, index) => packed('UInt32LE', frames[index].length, 0, length, 0));
  return Buffer.concat([...start, Buffer.of(streams.length), packed('UInt32LE', 32, 0, 0, 0), ...table, ...frames]);
}
