/**
 * Reads Wavefront OBJ into the tree that OpenSceneGraph would build, with one leaf for each pair of name and material.
 * The model is rotated from Y up to Z up, unless the options say `noRotation`.
 */
import type { Vec3 } from '../../../../schema/show/show.ts';
import type { FloatList } from '../../geometry/growable-array.ts';
import { smoothNormals } from '../../geometry/normals.ts';
import { renumber } from '../../geometry/renumber.ts';
import type { Mesh, VertexValues } from '../../model/description.ts';
import { originFor } from '../../model/mesh.ts';
import type { ModelBuilder } from '../../model/model-builder.ts';
import type { StreamingReader } from '../../model/reader.ts';
import type { StateSet } from '../../model/state.ts';
import { batchesOfLines } from './lines.ts';
import { readMaterials } from './materials.ts';
import { type ObjFile, type Part, parseObj } from './parse.ts';

/** For each of the model's axes, this gives the file's axis and its sign. */
type Axes = readonly (readonly [axis: number, sign: number])[];
const AS_STORED: Axes = [
  [0, 1],
  [1, 1],
  [2, 1],
];
const TURNED: Axes = [
  [0, 1],
  [2, -1],
  [1, 1],
];

/** Builds a part's mesh. The part's indices are renumbered in place, with `scratch`, so it cannot be used again. */
function meshOf(part: Part, file: ObjFile, axes: Axes, scratch: Int32Array, builder: ModelBuilder): Mesh | null {
  const lists = [part.triangles, part.lines, part.points].map(({ values, length }) => values.subarray(0, length));
  const own = renumber(lists, scratch);
  const indices = file.vertices.indices.values;
  const count = own.length;
  if (count === 0) return null;

  /**
   * Collects one attribute for the mesh's vertices. `item` selects their position (0), texture (1) or normal (2) index.
   * Returns null if the file has no such values or, with `whole`, if any vertex lacks one.
   */
  function gather(
    { values, length }: FloatList,
    item: number,
    order: Axes,
    origin: Vec3 = [0, 0, 0],
    whole = false,
  ): VertexValues | null {
    if (length === 0) return null;
    const size = order.length;
    builder.reserve(count * size);
    const gathered = new Float32Array(count * size);
    for (const [to, [axis, sign]] of order.entries()) {
      const shift = origin[to] as number;
      for (let vertex = 0; vertex < count; vertex++) {
        const from = (indices[(own[vertex] as number) * 3 + item] as number) * size;
        if (from < 0 && whole) return null;
        gathered[vertex * size + to] =
          from < 0 || from >= length ? Number(item === 0) : sign * (values[from + axis] as number) - shift;
      }
    }
    return { size, values: gathered };
  }

  const extent = axes.map(([axis, sign]) => {
    let least = Infinity;
    let most = -Infinity;
    for (let at = 0; at < count; at++) {
      const value = sign * (file.positions.values[(indices[(own[at] as number) * 3] as number) * 3 + axis] as number);
      if (value < least) least = value;
      if (value > most) most = value;
    }
    return [least, most];
  });
  const box = {
    min: extent.map(([least]) => least) as unknown as Vec3,
    max: extent.map(([, most]) => most) as unknown as Vec3,
  };
  const origin = originFor(box);
  const positions = gather(file.positions, 0, axes, origin) as VertexValues;
  const [triangles, lines, points] = lists.map((list) => new (count < 0xffff ? Uint16Array : Uint32Array)(list)) as [
    Uint32Array,
    Uint32Array,
    Uint32Array,
  ];
  const smoothed = (): VertexValues | null => {
    if (triangles.length === 0) return null;
    const places = own.map((vertex) => indices[vertex * 3] as number);
    renumber([places], scratch);
    return { size: 3, values: smoothNormals(positions.values, triangles, places, count) };
  };
  const texCoords = gather(file.texCoords, 1, AS_STORED.slice(0, 2));
  return {
    origin,
    box,
    positions,
    normals: gather(file.normals, 2, axes, undefined, true) ?? smoothed(),
    colors: gather(file.colors, 0, AS_STORED),
    color: null,
    texCoords: texCoords ? [texCoords] : [],
    triangles,
    innerEdges: new Uint8Array(part.innerEdges.values.subarray(0, part.innerEdges.length)),
    lines,
    points,
  };
}

export const readObj: StreamingReader = async (bytes, { builder, options }) => {
  const file = await parseObj(batchesOfLines(bytes), builder);
  const wanted = new Set(file.parts.map(({ material }) => material));
  const states = new Map<string, StateSet>();
  for (const { name, line } of file.libraries.slice(0, 64)) {
    const read = await builder.include(name, { line, column: 1 }, `materials of ${builder.path}`, (library) =>
      readMaterials(library, wanted, builder),
    );
    for (const [material, state] of read ?? []) states.set(material, state);
  }
  const scratch = new Int32Array(Math.max(file.positions.length / 3, file.vertices.count));
  const children = file.parts.map((part) => {
    const mesh = meshOf(part, file, /\bnoRotation\b/.test(options) ? AS_STORED : TURNED, scratch, builder);
    const state = states.get(part.material);
    const drawable = builder.createNode(
      { kind: 'drawable', mesh, initialBox: null },
      { type: 'Geometry', name: part.material, state },
    );
    return builder.createNode({ kind: 'leaf' }, { type: 'Geode', name: part.name, children: [drawable] });
  });
  return [builder.createNode({ kind: 'group' }, { type: 'Group', children })];
};
