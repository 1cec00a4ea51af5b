/** Reads Niantic's SPZ files. Versions 1 to 3 are gzipped as a whole, which is undone before this runs. */
import { DataUtils } from 'three';
import { turnUpright } from '../../common/up-axis.ts';
import { harmonicCount } from '../../geometry/splats.ts';
import { FILE_START, type ModelBuilder } from '../../model/model-builder.ts';
import type { Reader } from '../../model/reader.ts';
import type { Matrix } from '../../model/state.ts';
import { type Cloud, CONSTANT_HARMONIC, degreeOf, emptyCloud, harmonicByte, nodesOfCloud } from './cloud.ts';
import { readSpzStreams, type SpzFile } from './spz-streams.ts';

const FLAGS = { antialiased: 1, levelsOfDetail: 0x80 };
/** The constant harmonic's coefficient is multiplied by this before it is stored. */
const COLOR_SCALE = 0.15;
const EXTENSIONS = { orbitLimits: 0xadbe0002, axes: 0xadbe0003 };
/** Each name says where X, Y and Z point: right, left, up, down, forwards or back. The extension counts from 1. */
const AXES = 'LDB RDB LUB RUB LDF RDF LUF RUF LFD RFD LFU RFU LBD RBD LBU RBU'.split(' ');
const DIRECTIONS: Readonly<Record<string, readonly number[]>> = {
  R: [1, 0, 0],
  L: [-1, 0, 0],
  F: [0, 1, 0],
  B: [0, -1, 0],
  U: [0, 0, 1],
  D: [0, 0, -1],
};

/** Returns the matrix from the file's axes to the player's. An extension record has a type, a length and a value. */
function turnOf(records: DataView, builder: ModelBuilder): Matrix {
  let axes = 'RUB';
  for (let at = 0; at + 8 <= records.byteLength; at += 8 + records.getUint32(at + 4, true)) {
    const type = records.getUint32(at, true);
    if (type === EXTENSIONS.axes && at + 12 <= records.byteLength) {
      axes = AXES[records.getUint32(at + 8, true) - 1] ?? axes;
    } else if (type !== EXTENSIONS.orbitLimits) {
      builder.warnUnsupported(FILE_START, `The SPZ extension 0x${type.toString(16)} is ignored.`);
    }
  }
  return [...[...axes].flatMap((letter) => [...(DIRECTIONS[letter] ?? []), 0]), 0, 0, 0, 1];
}

function decodePositions({ version, fractionalBits, streams: { positions } }: SpzFile, into: Cloud['positions']): void {
  const unit = 2 ** -fractionalBits;
  for (let index = 0; index < into.length; index++) {
    if (version === 1) into[index] = DataUtils.fromHalfFloat(positions.getUint16(index * 2, true));
    else into[index] = (positions.getUint16(index * 3, true) + positions.getInt8(index * 3 + 2) * 65536) * unit;
  }
}

/**
 * The file's quaternions have w last, and leave out one component. Up to version 2 that is w. Later versions leave out
 * the largest, and give its index in the top two bits and each of the others as a sign and nine bits.
 */
function decodeRotations({ version, count, streams: { rotations } }: SpzFile, into: Float32Array): void {
  for (let splat = 0; splat < count; splat++) {
    let bits = version < 3 ? 0 : rotations.getUint32(splat * 4, true);
    const omitted = version < 3 ? 3 : bits >>> 30;
    let squares = 0;
    for (let part = 3; part >= 0; part--) {
      if (part === omitted) continue;
      const value =
        version < 3
          ? rotations.getUint8(splat * 3 + part) / 127.5 - 1
          : ((bits & 511) / 511) * (bits & 512 ? -Math.SQRT1_2 : Math.SQRT1_2);
      bits >>>= 10;
      squares += value ** 2;
      into[splat * 4 + ((part + 1) % 4)] = value;
    }
    into[splat * 4 + ((omitted + 1) % 4)] = Math.sqrt(Math.max(0, 1 - squares));
  }
}

function decode(file: SpzFile, degree: number): Cloud {
  const { count, streams } = file;
  const cloud = emptyCloud(count, degree);
  decodePositions(file, cloud.positions);
  decodeRotations(file, cloud.rotations);
  const [stored, kept] = [harmonicCount(file.degree) * 3, harmonicCount(degree) * 3];
  for (let splat = 0; splat < count; splat++) {
    for (let axis = 0; axis < 3; axis++) {
      const coefficient = (streams.colors.getUint8(splat * 3 + axis) / 255 - 0.5) / COLOR_SCALE;
      cloud.colors[splat * 4 + axis] = 0.5 + CONSTANT_HARMONIC * coefficient;
      cloud.scales[splat * 3 + axis] = streams.scales.getUint8(splat * 3 + axis) / 16 - 10;
    }
    cloud.colors[splat * 4 + 3] = streams.opacities.getUint8(splat) / 255;
    for (let index = 0; index < kept; index++) {
      const coefficient = streams.harmonics.getUint8(splat * stored + index) / 128 - 1;
      cloud.harmonics[splat * degree * 16 + index] = harmonicByte(coefficient);
    }
  }
  return { ...cloud, antialiased: (file.flags & FLAGS.antialiased) > 0 };
}

export const readSpz: Reader = (bytes, context) => {
  const { builder } = context;
  const file = readSpzStreams(bytes, builder);
  if (file.flags & FLAGS.levelsOfDetail) {
    builder.warnUnsupported(FILE_START, "All the file's levels of detail are drawn at once, which blurs the model.");
  }
  const cloud = decode(file, degreeOf(harmonicCount(file.degree), builder));
  return turnUpright(nodesOfCloud(cloud, builder), context, turnOf(file.extensions, builder));
};
