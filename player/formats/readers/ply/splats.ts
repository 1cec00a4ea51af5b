/** Reads the PLY files that Gaussian splat trainers write, and their compressed form. */

import { harmonicCount } from '../../geometry/splats.ts';
import type { ModelNode } from '../../model/description.ts';
import type { ModelBuilder } from '../../model/model-builder.ts';
import type { ReaderContext } from '../../model/reader.ts';
import {
  type Cloud,
  CONSTANT_HARMONIC,
  degreeOf,
  harmonicByte,
  harmonicsFor,
  nodesOfCloud,
  reserveSplats,
  turnAsTrained,
} from '../splats/cloud.ts';
import { decodeCompressed } from './compressed-splats.ts';
import type { PlyHeader } from './header.ts';
import type { PlyTable } from './table.ts';

/** Nerfstudio writes this comment. */
const Z_IS_UP = /^vertical axis:\s*z\b/i;
/** Brush and Postshot write these comments. */
const ANTIALIASED = /^(SplatRenderMode:\s*mip|antialiased\s+1)\b/i;

const numbered = (name: string, count: number): string[] =>
  Array.from({ length: count }, (_, index) => `${name}_${index}`);

/** The file stores the constant harmonic's coefficients, or plain colours, and the opacity as a logit. */
function colorsOf(vertices: PlyTable): Float32Array {
  const isPlain = !vertices.has('f_dc_0') && vertices.has('red');
  const plainOne = vertices.typeOf('red')?.kind === 'float' ? 1 : 255;
  const hasOpacity = vertices.has('opacity');
  const colors = vertices.read(
    [...(isPlain ? ['red', 'green', 'blue'] : numbered('f_dc', 3)), 'opacity'],
    Float32Array,
  );
  for (let at = 0; at < colors.length; at++) {
    const value = colors[at] as number;
    if (at % 4 === 3) colors[at] = hasOpacity ? 1 / (1 + Math.exp(-value)) : 1;
    else colors[at] = isPlain ? value / plainOne : 0.5 + CONSTANT_HARMONIC * value;
  }
  return colors;
}

/** Trainers of flat splats write only two scales, and trainers of round ones only one. */
function scalesOf(vertices: PlyTable): Float32Array {
  const names = vertices.has('scale_1') ? numbered('scale', 3) : ['scale_0', 'scale_0', 'scale_0'];
  const scales = vertices.read(names, Float32Array);
  if (!vertices.has(...names)) for (let at = 2; at < scales.length; at += 3) scales[at] = -Infinity;
  return scales;
}

function decodePlain(vertices: PlyTable, builder: ModelBuilder): Cloud {
  if (!vertices.has('x', 'y', 'z')) throw builder.unreadable('its splats have no "x", "y" and "z"');
  const Positions = vertices.needsDoubles('x') ? Float64Array : Float32Array;
  return {
    count: vertices.count,
    positions: vertices.read<Cloud['positions']>(['x', 'y', 'z'], Positions),
    scales: scalesOf(vertices),
    rotations: vertices.read(numbered('rot', 4), Float32Array),
    colors: colorsOf(vertices),
    degree: 0,
    harmonics: new Uint8ClampedArray(),
    antialiased: false,
  };
}

/** The file has all the red coefficients first, then the green and the blue. As bytes they span −4 to 4. */
function withHarmonics(cloud: Cloud, table: PlyTable, builder: ModelBuilder): Cloud {
  const stored = Math.floor(table.element.properties.filter(({ name }) => name.startsWith('f_rest_')).length / 3);
  const degree = degreeOf(stored, builder);
  const harmonics = harmonicsFor(cloud.count, degree);
  const isBytes = table.typeOf('f_rest_0')?.bytes === 1;
  for (let harmonic = 0; harmonic < harmonicCount(degree); harmonic++) {
    const names = [0, 1, 2].map((channel) => `f_rest_${channel * stored + harmonic}`);
    const values = table.read(names, Float32Array);
    for (let splat = 0; splat < cloud.count; splat++) {
      for (let channel = 0; channel < 3; channel++) {
        const value = values[splat * 3 + channel] as number;
        harmonics[splat * degree * 16 + harmonic * 3 + channel] = harmonicByte(
          isBytes ? (value + 0.5) / 32 - 4 : value,
        );
      }
    }
  }
  return { ...cloud, degree, harmonics };
}

export function readSplatPly(
  vertices: PlyTable,
  tables: ReadonlyMap<string, PlyTable>,
  { comments }: PlyHeader,
  context: ReaderContext,
): ModelNode[] {
  const { builder } = context;
  const says = (pattern: RegExp): boolean => comments.some(({ text }) => pattern.test(text));
  reserveSplats(vertices.count, builder);
  const compressed = vertices.has('packed_position');
  const cloud = compressed ? decodeCompressed(vertices, tables.get('chunk'), builder) : decodePlain(vertices, builder);
  const shaped = compressed || vertices.has('scale_0');
  if (!shaped) {
    builder.warnUnsupported(vertices.element.at, 'The splats have no sizes, and are drawn as coloured points.');
    cloud.scales.fill(-Infinity);
  }
  if (vertices.has('motion_0') || vertices.has('scale_t')) {
    builder.warnUnsupported(vertices.element.at, 'The splats of all moments are drawn at once, and do not move.');
  }
  if ([...tables.keys()].some((name) => name.startsWith('delta_vertex'))) {
    builder.warnUnsupported(vertices.element.at, 'The splats are drawn as they are at first, and do not move.');
  }
  const whole = { ...withHarmonics(cloud, tables.get('sh') ?? vertices, builder), antialiased: says(ANTIALIASED) };
  const nodes = nodesOfCloud(whole, builder, shaped);
  return says(Z_IS_UP) ? nodes : turnAsTrained(nodes, cloud, context);
}
