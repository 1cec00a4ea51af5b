/** Turns the splats of any file format into a model node. */
import type { Vec3 } from '../../../../schema/show/show.ts';
import { turnUpright } from '../../common/up-axis.ts';
import {
  COLOR_STEPS,
  HARMONIC_STEPS,
  harmonicCount,
  paddedToRows,
  SCALE_STEPS,
  SHORT_ONE,
  SHORTS,
  SPLAT_WORDS,
  type Splats,
} from '../../geometry/splats.ts';
import type { Mesh, ModelNode } from '../../model/description.ts';
import { originFor } from '../../model/mesh.ts';
import { FILE_START, type ModelBuilder } from '../../model/model-builder.ts';
import type { ReaderContext } from '../../model/reader.ts';
import { type Matrix, type State, settingsOf } from '../../model/state.ts';
import { boxOfSubject } from './subject.ts';

/** This is the value of the constant spherical harmonic, by which its coefficient is multiplied. */
export const CONSTANT_HARMONIC = 0.28209479177387814;
const MAX_DEGREE = 3;
/** This many splats fit in textures of 8192 rows. */
const MAX_SPLATS = 10_000_000;
/** A splat takes about this many 32-bit numbers, in all the arrays that are made for it. */
const NUMBERS_PER_SPLAT = 48;

const Y_DOWN_TO_Z_UP: Matrix = [1, 0, 0, 0, 0, 0, -1, 0, 0, 1, 0, 0, 0, 0, 0, 1];

/** A cloud holds a file's splats once they are decoded. */
export interface Cloud {
  readonly count: number;
  readonly positions: Float32Array | Float64Array;
  /** Each splat has the natural logarithms of its three standard deviations. */
  readonly scales: Float32Array;
  /** Each splat has a quaternion with w first, which need not be of unit length. */
  readonly rotations: Float32Array;
  /** Each splat has a display colour and an opacity. */
  readonly colors: Float32Array;
  readonly degree: number;
  /** This has `degree` times 16 bytes for each splat, as `Splats` has. */
  readonly harmonics: Uint8ClampedArray;
  readonly antialiased: boolean;
}

export function checkSplatCount(count: number, builder: ModelBuilder): void {
  if (count > MAX_SPLATS) throw builder.tooLarge(`has more than ${MAX_SPLATS / 1e6} million splats`);
}

/** Checks a count against the limits. Call it before allocating anything for the splats. */
export function reserveSplats(count: number, builder: ModelBuilder): void {
  checkSplatCount(count, builder);
  builder.reserve(count * NUMBERS_PER_SPLAT);
}

export function harmonicsFor(count: number, degree: number): Uint8ClampedArray {
  return new Uint8ClampedArray(paddedToRows(count * degree) * 16);
}

export const harmonicByte = (coefficient: number): number => (coefficient || 0) * HARMONIC_STEPS + 128;

export function emptyCloud(count: number, degree: number): Cloud {
  return {
    count,
    positions: new Float32Array(count * 3),
    scales: new Float32Array(count * 3),
    rotations: new Float32Array(count * 4),
    colors: new Float32Array(count * 4),
    degree,
    harmonics: harmonicsFor(count, degree),
    antialiased: false,
  };
}

/** Returns the highest degree that is drawn of a file that has this many harmonics for each colour channel. */
export function degreeOf(harmonics: number, builder: ModelBuilder): number {
  if (harmonics > harmonicCount(MAX_DEGREE)) {
    builder.warnUnsupported(FILE_START, 'Spherical harmonics above degree 3 are ignored, which softens reflections.');
  }
  return Math.min(MAX_DEGREE, Math.floor(Math.sqrt(harmonics + 1)) - 1);
}

const clamp = (value: number, least: number, most: number): number => Math.max(least, Math.min(most, value));

/** Lists the splats that can be seen. It warns of those whose numbers make no sense, and throws if most are so. */
function visibleSplats({ count, positions, scales, rotations, colors }: Cloud, builder: ModelBuilder): Uint32Array {
  const visible = new Uint32Array(count);
  let [length, damaged] = [0, 0];
  for (let splat = 0; splat < count; splat++) {
    const opacity = colors[splat * 4 + 3] as number;
    let sum = opacity + (rotations[splat * 4 + 3] as number);
    for (let axis = 0; axis < 3; axis++) {
      // A flat splat has a scale of 0, whose logarithm is minus infinity.
      sum += (positions[splat * 3 + axis] as number) + Math.max(0, scales[splat * 3 + axis] as number);
      sum += (rotations[splat * 4 + axis] as number) + (colors[splat * 4 + axis] as number);
    }
    if (!Number.isFinite(Math.fround(sum))) damaged++;
    else if (opacity >= 0.5 / 255) visible[length++] = splat;
  }
  if (damaged > count / 2) throw builder.unreadable('most of its numbers make no sense as splats');
  if (damaged > 0) {
    builder.warnDamaged(FILE_START, `Splats whose numbers make no sense are left out: ${damaged} of ${count}.`);
  }
  return visible.subarray(0, length);
}

/** Packs the listed splats. It moves their harmonics up within the cloud's own array. */
function pack(cloud: Cloud, listed: Uint32Array, origin: Vec3): Splats {
  const { positions, scales, rotations, colors, degree, harmonics, antialiased } = cloud;
  const count = listed.length;
  const words = new Uint32Array(paddedToRows((count * SPLAT_WORDS) / 4) * 4);
  const [floats, shorts] = [new Float32Array(words.buffer), new Int16Array(words.buffer)];
  for (let to = 0; to < count; to++) {
    const from = listed[to] as number;
    const [word, short] = [to * SPLAT_WORDS, to * SPLAT_WORDS * 2];
    let [color, squares] = [0, 0];
    for (let axis = 0; axis < 3; axis++) {
      floats[word + axis] = (positions[from * 3 + axis] as number) - (origin[axis] as number);
      const scale = Math.round((scales[from * 3 + axis] as number) * SCALE_STEPS);
      shorts[short + SHORTS.scales + axis] = clamp(scale, -SHORT_ONE, SHORT_ONE);
      color |= clamp(Math.round(((colors[from * 4 + axis] as number) + 1) * COLOR_STEPS), 0, 1023) << (10 * axis);
    }
    words[word + 3] = color;
    for (let part = 0; part < 4; part++) squares += (rotations[from * 4 + part] as number) ** 2;
    for (let part = 0; part < 4; part++) {
      const value = squares > 0 ? (rotations[from * 4 + part] as number) / Math.sqrt(squares) : Number(part === 0);
      shorts[short + SHORTS.rotation + part] = Math.round(value * SHORT_ONE);
    }
    shorts[short + SHORTS.opacity] = Math.round(Math.min(1, colors[from * 4 + 3] as number) * SHORT_ONE);
    if (to !== from) harmonics.copyWithin(to * degree * 16, from * degree * 16, (from + 1) * degree * 16);
  }
  return { count, words, degree, harmonics: new Uint8Array(harmonics.buffer), antialiased };
}

/** Returns the splats' centres as a mesh of coloured points. */
function pointsOf({ positions, colors }: Cloud, listed: Uint32Array, box: Mesh['box']): Mesh {
  const origin = originFor(box);
  const [centers, tints] = [new Float32Array(listed.length * 3), new Float32Array(listed.length * 4).fill(1)];
  for (let to = 0; to < listed.length; to++) {
    const from = listed[to] as number;
    for (let axis = 0; axis < 3; axis++) {
      centers[to * 3 + axis] = (positions[from * 3 + axis] as number) - (origin[axis] as number);
      tints[to * 4 + axis] = clamp(colors[from * 4 + axis] as number, 0, 1);
    }
  }
  return {
    origin,
    box,
    positions: { size: 3, values: centers },
    normals: null,
    colors: { size: 4, values: tints },
    color: null,
    texCoords: [],
    triangles: new Uint16Array(),
    innerEdges: new Uint8Array(),
    lines: new Uint16Array(),
    points: listed.map((_, index) => index),
  };
}

/** Returns a node whose mesh has the splats, or none if no splat can be seen. Without `shaped` it has only points. */
export function nodesOfCloud(cloud: Cloud, builder: ModelBuilder, shaped = true): ModelNode[] {
  const listed = visibleSplats(cloud, builder);
  if (listed.length === 0) return [];
  const isIncluded = builder.locationOf(FILE_START).file !== undefined;
  if (isIncluded) builder.warnUnsupported(FILE_START, 'Splats within another model are drawn as coloured points.');
  const points = pointsOf(cloud, listed, boxOfSubject(cloud.positions, cloud.scales, listed));
  const mesh = shaped && !isIncluded ? { ...points, splats: pack(cloud, listed, points.origin) } : points;
  const state = { settings: settingsOf<State>({ lighting: false }), units: [] };
  return [builder.createNode({ kind: 'drawable', mesh, initialBox: null }, { type: 'Splats', state })];
}

/**
 * Stands up the nodes of a file that does not state its axes. Training works in the axes of its photographs, with Y down.
 * It also turns each splat its own way. So splats that all have one rotation were made from a point cloud, and are left
 * as that would be.
 */
export function turnAsTrained(nodes: ModelNode[], { rotations }: Cloud, context: ReaderContext): ModelNode[] {
  const isTrained = rotations.some((value, at) => Math.abs(value - (rotations[at % 4] as number)) > 0);
  return isTrained ? turnUpright(nodes, context, Y_DOWN_TO_Z_UP) : nodes;
}
