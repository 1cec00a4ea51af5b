/**
 * Reads `GeoSet`, the geometry class from before 2003. It has one kind of primitive, and an index list for each
 * attribute.
 */

import { CORNERS_PER_PRIMITIVE, decomposeRun, type PrimitiveMode } from '../../../geometry/primitives.ts';
import type { Run } from '../../../model/assemble.ts';
import type { Attribute, Binding, Geometry } from '../../../model/mesh.ts';
import type { ModelBuilder } from '../../../model/model-builder.ts';
import { type Block, isBlock } from '../syntax/blocks.ts';
import { blockOf, blocksIn, choiceOf, listIn, numberOf, occurrencesOf } from '../syntax/fields.ts';
import { BINDINGS, consecutiveRuns } from './geometry.ts';

/** In a file, a primitive of fixed size is followed by a count, and any other by a list of lengths. */
const MODES: Record<string, PrimitiveMode> = {
  points: 'POINTS',
  lines: 'LINES',
  triangles: 'TRIANGLES',
  quads: 'QUADS',
  linestrip: 'LINE_STRIP',
  lineloops: 'LINE_LOOP',
  tstrips: 'TRIANGLE_STRIP',
  tfans: 'TRIANGLE_FAN',
  quadstrip: 'QUAD_STRIP',
  polys: 'POLYGON',
  flat_linestrip: 'LINE_STRIP',
  flat_tstrips: 'TRIANGLE_STRIP',
  flat_tfans: 'TRIANGLE_FAN',
};

function indicesOf(block: Block, name: string): number[] | null {
  const items = occurrencesOf(block, name).at(-1) ?? [];
  if (items[0] === 'UseCIndex' && name !== 'CoordIndex') return indicesOf(block, 'CoordIndex');
  const list = items.slice(0, 3).find(isBlock);
  return list ? listIn(list) : null;
}

/**
 * Splits a flat strip into separate triangles or segments. Each of them has one normal and one colour, although the
 * file calls that binding per-vertex.
 */
function separated({ mode, first, count }: Run, set: number, slotCount: number): Run {
  const elements: number[] = [];
  decomposeRun(mode, Math.min(count, slotCount), {
    point: () => undefined,
    line: (a, b) => elements.push(first + a, first + b),
    triangle: (a, b, c) => elements.push(first + a, first + b, first + c),
  });
  return { mode: mode === 'LINE_STRIP' ? 'LINES' : 'TRIANGLES', set, first: 0, count: elements.length, elements };
}

/** Splits an `InterleavedArray` into its attributes. Its type, such as `IA_T2F_C4UB_V3F`, gives the layout of a row. */
function interleavedAttributes(block: Block): Map<string, Attribute> {
  const array = blocksIn(block).find(({ type }) => /^IA(_[TCNV][234](F|UB)){1,4}$/.test(type));
  const parts = array?.type.split('_').slice(1) ?? [];
  const columns = parts.flatMap((part) => Array<string>(Number(part[1])).fill(part));
  const indices = indicesOf(block, 'InterleavedArrayIndex');
  return new Map(
    parts.map((part) => {
      const values = listIn(array).filter((_, index) => columns[index % columns.length] === part);
      return [part.charAt(0), { size: Number(part[1]), values, indices, scale: part.endsWith('UB') ? 1 / 255 : 1 }];
    }),
  );
}

export function readGeoSet(block: Block, builder: ModelBuilder): Geometry {
  const [word = '', mode = 'POINTS'] = Object.entries(MODES).find(([name]) => block.items.includes(name)) ?? [];
  const flat = word.startsWith('flat_');
  const interleaved = interleavedAttributes(block);

  function attribute(name: string, size: number, indexName: string, bindingName: string): Attribute | null {
    const list = blockOf(block, name);
    const given = choiceOf(block, bindingName, ['OFF', ...BINDINGS]) ?? 'PER_VERTEX';
    if (!list || given === 'OFF') return null;
    const facetBinding: Record<string, Binding> = { PER_VERTEX: 'PER_PRIMITIVE', PER_PRIMITIVE: 'PER_PRIMITIVE_SET' };
    const binding = (flat && /^(Normals|Colors)$/.test(name) && facetBinding[given]) || given;
    return { size, values: listIn(list), indices: indicesOf(block, indexName), binding };
  }

  const positions = interleaved.get('V') ?? attribute('Coords', 3, 'CoordIndex', '') ?? { size: 3, values: [] };
  const cornersEach = CORNERS_PER_PRIMITIVE[mode];
  const lengths = cornersEach ? [(numberOf(block, word) ?? 0) * cornersEach] : listIn(blockOf(block, word));
  const runs = consecutiveRuns(mode, 0, 0, lengths);
  const slotCount = positions.indices?.length ?? positions.values.length / positions.size;
  if (flat) for (const { count } of runs) builder.reserve(3 * Math.max(0, Math.min(count, slotCount)));
  return {
    runs: flat ? runs.map((run, set) => separated(run, set, slotCount)) : runs,
    positions,
    normals: interleaved.get('N') ?? attribute('Normals', 3, 'NIndex', 'Normal_Binding'),
    colors: interleaved.get('C') ?? attribute('Colors', 4, 'ColIndex', 'Color_Binding'),
    texCoords: [interleaved.get('T') ?? attribute('TCoords', 2, 'TIndex', 'Texture_Binding')],
  };
}
