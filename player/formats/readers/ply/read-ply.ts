/** Reads a PLY file as one leaf: its faces and edges or, if it has no faces, a point cloud. It is not rotated. */
import { buildLines, buildPoints, finitePoints, firstNumbers, selectVertices } from '../../common/indexed-mesh.ts';
import { scannable } from '../../common/text-scanner.ts';
import { intList } from '../../geometry/growable-array.ts';
import type { Mesh } from '../../model/description.ts';
import type { ModelBuilder } from '../../model/model-builder.ts';
import type { Reader } from '../../model/reader.ts';
import { plainState, textureFilesOf } from './appearance.ts';
import { type Colors, colorsOf, greysOf } from './colors.ts';
import { readPlyElements } from './elements.ts';
import { faceListsOf, vertexListOf } from './faces.ts';
import { readPlyHeader } from './header.ts';
import { type PlyVertices, surfacesOf } from './surfaces.ts';
import type { PlyTable } from './table.ts';

const AXES = ['x', 'y', 'z'];
const NORMAL_NAMES = [
  ['nx', 'ny', 'nz'],
  ['normal_x', 'normal_y', 'normal_z'],
];
const TEX_COORD_NAMES = [
  ['s', 't'],
  ['u', 'v'],
  ['texture_u', 'texture_v'],
  ['texture_s', 'texture_t'],
  ['tx', 'ty'],
];
/** These elements hold lists. A range scan's grid only says how its points were measured. */
const KNOWN_ELEMENTS = /^(vertex|vertices|faces?|polygon|tristrips|edge|material|range_grid)$/;

function vertexColorsOf(table: PlyTable, isCloud: boolean, builder: ModelBuilder): Colors | null {
  const colors = colorsOf(table);
  if (colors?.values.some((value, at) => value > 0 && at % colors.size < 3)) return colors;
  const greys = isCloud ? greysOf(table) : null;
  if (colors && !greys)
    builder.warnUnsupported(table.element.at, 'The vertex colours are all black, and are left out.');
  return greys;
}

/** Returns the two vertices of each segment, and the row that it comes from. An edge may list a chain of vertices. */
function segmentsOf(edges: PlyTable): { ends: Int32Array; rows: Int32Array } {
  const list = vertexListOf(edges);
  if (!list) return { ends: edges.read(['vertex1', 'vertex2'], Int32Array), rows: firstNumbers(edges.count) };
  const [ends, rows] = [intList(), intList()];
  for (let row = 0, first = 0; row < edges.count; first += list.lengths[row++] as number) {
    for (let at = first + 1; at < first + (list.lengths[row] as number); at++) {
      ends.push(list.values[at - 1] as number);
      ends.push(list.values[at] as number);
      rows.push(row);
    }
  }
  return { ends: ends.values.slice(0, ends.length), rows: rows.values.slice(0, rows.length) };
}

/** Clears the entry in `loose` of each vertex that a line uses. */
function linesOf(vertices: PlyVertices, edges: PlyTable, loose: Uint8Array, builder: ModelBuilder): Mesh[] {
  if (!vertexListOf(edges) && !edges.has('vertex1', 'vertex2')) {
    builder.warnUnsupported(edges.element.at, 'The edges have no "vertex1" and "vertex2", and are left out.');
    return [];
  }
  const { ends, rows } = segmentsOf(edges);
  const kept = firstNumbers(ends.length).filter((end) => loose[ends[end] as number] && loose[ends[end ^ 1] as number]);
  if (kept.length < ends.length) builder.warnDamaged(edges.element.at, 'Edges with missing vertices are left out.');
  if (kept.length === 0) return [];
  const chosen = kept.map((end) => ends[end] as number);
  for (const vertex of chosen) loose[vertex] = 0;
  const own = selectVertices({ positions: vertices.positions, colors: vertices.colors }, chosen);
  const edgeColors = colorsOf(edges);
  const colors = edgeColors ? { ...edgeColors, entries: kept.map((end) => rows[end >> 1] as number) } : own.colors;
  return [buildLines({ ...own, colors }, firstNumbers(kept.length), builder)];
}

export const readPly: Reader = async (stored, context) => {
  const { builder } = context;
  const bytes = scannable(stored);
  const header = readPlyHeader(bytes, builder);
  const tables = readPlyElements(bytes, header, builder);
  const table = tables.get('vertex') ?? tables.get('vertices');
  const declared = header.elements.filter(({ count }) => count > 0).map(({ name }) => name);
  if (table && table.count < table.element.count && declared.includes('face')) {
    throw builder.unreadable('it is shorter than its header says, and ends within its vertices');
  }
  if (!table) return [];
  const isSplats = table.has('f_dc_0') || table.has('packed_position') || table.has('scale_0', 'rot_0');
  if (isSplats && !declared.includes('face')) {
    return (await import('./splats.ts')).readSplatPly(table, tables, header, context);
  }
  if (!table.has('x', 'y')) throw builder.unreadable('its vertices have no properties named "x" and "y"');
  for (const [name, { element, lists }] of tables) {
    if (KNOWN_ELEMENTS.test(name) || lists.size === 0) continue;
    builder.warnUnsupported(element.at, `The element "${name}" is not known, and is left out.`);
  }

  const faceLists = faceListsOf(tables, builder);
  const isCloud = faceLists.length === 0;
  const looks = { textures: textureFilesOf(header, builder), materials: tables.get('material') };
  const valuesOf = (choices: string[][]): { size: number; values: Float32Array } | null => {
    const names = choices.find((each) => table.has(...each));
    return names ? { size: names.length, values: table.read(names, Float32Array) } : null;
  };
  const needsDoubles = AXES.some((axis) => table.needsDoubles(axis));
  const points = needsDoubles ? table.read(AXES, Float64Array) : table.read(AXES, Float32Array);
  // A depth camera writes NaN wherever it saw nothing.
  const finite = finitePoints(points);
  const vertices = {
    table,
    finite: finite === null,
    positions: { size: 3, values: points },
    normals: valuesOf(NORMAL_NAMES),
    colors: vertexColorsOf(table, isCloud, builder),
    texCoords: looks.textures.length > 0 && !isCloud ? valuesOf(TEX_COORD_NAMES) : null,
  };

  const others: Mesh[] = [];
  let cloud = finite;
  const edges = tables.get('edge');
  if (edges) {
    const loose = new Uint8Array(table.count).fill(finite ? 0 : 1);
    for (const vertex of finite ?? []) loose[vertex] = 1;
    others.push(...linesOf(vertices, edges, loose, builder));
    cloud = firstNumbers(table.count).filter((vertex) => loose[vertex]);
  }
  if (isCloud) others.push(...buildPoints(cloud ? selectVertices(vertices, cloud) : vertices, builder));

  const children = [
    ...faceLists.flatMap((faces) => surfacesOf(vertices, faces, looks, builder)),
    ...others.map((mesh) => ({ mesh, state: plainState(mesh) })),
  ].map(({ mesh, state }) =>
    builder.createNode({ kind: 'drawable', mesh, initialBox: null }, { type: 'Geometry', state }),
  );
  return [builder.createNode({ kind: 'leaf' }, { type: isCloud ? 'Points' : 'Mesh', children })];
};
