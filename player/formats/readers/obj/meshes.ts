/** Builds the meshes of an OBJ file's parts. */
import {
  buildLines,
  buildPoints,
  buildSurface,
  finitePoints,
  type IndexedValues,
  type IndexedVertices,
  selectVertices,
} from '../../common/indexed-mesh.ts';
import type { FloatList, IntList } from '../../geometry/growable-array.ts';
import type { Joins } from '../../geometry/missing-normals.ts';
import { renumber } from '../../geometry/renumber.ts';
import type { Mesh } from '../../model/description.ts';
import type { ModelBuilder } from '../../model/model-builder.ts';
import type { ObjFile } from './parse.ts';
import type { Part } from './parts.ts';
import { VertexTable } from './vertices.ts';

/** These are the places of a vertex's three indices in `VertexTable.indices`. */
const [POSITION, TEX_COORD, NORMAL] = [0, 1, 2];

const listOf = ({ values, length }: FloatList, size: number): IndexedValues | null =>
  length > 0 ? { size, values: values.subarray(0, length) } : null;

/** Vertices with the same position and smoothing group are smoothed together, whatever their texture coordinates. */
function joinsOf(positions: Int32Array, groups: Int32Array, hasSeams: boolean, scratch: Int32Array): Joins {
  const alwaysSmooth = new Uint8Array(groups.length).map((_, vertex) => Number((groups[vertex] as number) < -1));
  if (!hasSeams) return { places: null, alwaysSmooth };
  const places = positions.slice();
  renumber([places], scratch);
  const [table, firsts] = [new VertexTable(), new Int32Array(places.length)];
  for (let vertex = 0; vertex < places.length; vertex++) {
    const known = table.count;
    const number = table.numberOf(places[vertex] as number, -1, groups[vertex] as number);
    if (number === known) firsts[number] = vertex;
    places[vertex] = firsts[number] as number;
  }
  return { places, alwaysSmooth };
}

/** The part's indices are renumbered in place, with `scratch`, so it cannot be used again. */
export function meshesOfPart(part: Part, file: ObjFile, scratch: Int32Array, builder: ModelBuilder): Mesh[] {
  const indices = file.vertices.indices.values;

  function verticesOf({ values, length }: IntList): { vertices: IndexedVertices; joins: () => Joins } {
    const own = renumber([values.subarray(0, length)], scratch);
    const entriesOf = (item: number): Int32Array => {
      const entries = new Int32Array(own.length);
      for (let at = 0; at < own.length; at++) entries[at] = indices[(own[at] as number) * 3 + item] as number;
      return entries;
    };
    const select = (list: FloatList, size: number, item: number): IndexedValues | null => {
      const all = listOf(list, size);
      return all && { ...all, entries: item === POSITION ? places : entriesOf(item) };
    };
    const places = entriesOf(POSITION);
    const vertices = {
      positions: select(file.positions, 3, POSITION) as IndexedValues,
      colors: select(file.colors, 3, POSITION),
      texCoords: select(file.texCoords, 2, TEX_COORD),
      normals: select(file.normals, 3, NORMAL),
    };
    return { vertices, joins: () => joinsOf(places, entriesOf(NORMAL), vertices.texCoords !== null, scratch) };
  }

  const used = ({ values, length }: IntList): Int32Array => values.subarray(0, length);
  const meshes: Mesh[] = [];
  if (part.triangles.length > 0) {
    const { vertices, joins } = verticesOf(part.triangles);
    const triangles = { triangles: used(part.triangles), innerEdges: new Uint8Array(used(part.innerEdges)) };
    meshes.push(buildSurface(vertices, triangles, builder, joins));
  }
  if (part.lines.length > 0) meshes.push(buildLines(verticesOf(part.lines).vertices, used(part.lines), builder));
  if (part.points.length > 0) meshes.push(...buildPoints(verticesOf(part.points).vertices, builder));
  return meshes;
}

/** The points have normals if the file has one for each vertex, as MeshLab writes them. */
export function meshesOfCloud(file: ObjFile, builder: ModelBuilder): Mesh[] {
  const positions = listOf(file.positions, 3);
  if (!positions) return [];
  const normals = file.normals.length === file.positions.length ? listOf(file.normals, 3) : null;
  const vertices = { positions, normals, colors: listOf(file.colors, 3) };
  const finite = finitePoints(positions.values);
  return buildPoints(finite ? selectVertices(vertices, finite) : vertices, builder);
}
