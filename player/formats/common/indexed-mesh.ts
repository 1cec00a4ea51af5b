/**
 * Builds meshes from vertices that are numbered already, as in a scan. It is several times as quick as
 * `buildPolygonMeshes`, and takes over an array instead of copying it wherever it can.
 */
import type { Vec3 } from '../../../schema/show/show.ts';
import { completeNormals, countUsableNormals, isUsableNormal, type Joins } from '../geometry/missing-normals.ts';
import { needsBothSides } from '../geometry/sides.ts';
import type { BoundingBox, Indices, Mesh, VertexValues } from '../model/description.ts';
import { originFor } from '../model/mesh.ts';
import type { ModelBuilder } from '../model/model-builder.ts';

export interface IndexedValues {
  /** Each entry has this many numbers. */
  readonly size: number;
  readonly values: Float32Array | Float64Array;
  /** This holds the entry of each vertex, where a negative one stands for zeros. Without it, vertex n has entry n. */
  readonly entries?: Int32Array | Uint32Array | null;
}

/** Every vertex must be in use, and its position must be finite. */
export interface IndexedVertices {
  readonly positions: IndexedValues;
  readonly normals?: IndexedValues | null;
  readonly colors?: IndexedValues | null;
  readonly texCoords?: IndexedValues | null;
}

const ORIGIN: Vec3 = [0, 0, 0];

const countOf = ({ size, values, entries }: IndexedValues): number => entries?.length ?? values.length / size;

function boxOf(positions: IndexedValues): BoundingBox {
  const { values, entries } = positions;
  const count = countOf(positions);
  const [min, max]: [[number, number, number], [number, number, number]] = [[...ORIGIN], [...ORIGIN]];
  for (let axis = 0; axis < 3; axis++) {
    let least = Infinity;
    let most = -Infinity;
    for (let vertex = 0; vertex < count; vertex++) {
      const value = values[(entries ? (entries[vertex] as number) : vertex) * 3 + axis] as number;
      if (value < least) least = value;
      if (value > most) most = value;
    }
    [min[axis], max[axis]] = [least, most];
  }
  return { min, max };
}

function gather(list: IndexedValues, builder: ModelBuilder, origin = ORIGIN): VertexValues {
  const { size, values, entries } = list;
  const count = countOf(list);
  builder.reserve(count * size);
  const isMoved = origin.some((value) => value !== 0);
  if (!entries && !isMoved) return { size, values: values instanceof Float32Array ? values : new Float32Array(values) };
  const gathered = new Float32Array(count * size);
  for (let item = 0; item < size; item++) {
    const shift = origin[item] ?? 0;
    for (let vertex = 0; vertex < count; vertex++) {
      const entry = entries ? (entries[vertex] as number) : vertex;
      if (entry >= 0) gathered[vertex * size + item] = (values[entry * size + item] as number) - shift;
    }
  }
  return { size, values: gathered };
}

/** Returns the positions as a mesh holds them. */
export function placeVertices(list: IndexedValues, builder: ModelBuilder): Pick<Mesh, 'origin' | 'box' | 'positions'> {
  const box = boxOf(list);
  const origin = originFor(box);
  return { origin, box, positions: gather(list, builder, origin) };
}

function meshWithoutPrimitives(vertices: IndexedVertices, builder: ModelBuilder): Mesh {
  const { positions, normals, colors, texCoords } = vertices;
  return {
    ...placeVertices(positions, builder),
    normals: normals ? gather(normals, builder) : null,
    colors: colors ? gather(colors, builder) : null,
    color: null,
    texCoords: texCoords ? [gather(texCoords, builder)] : [],
    triangles: new Uint16Array(),
    innerEdges: new Uint8Array(),
    lines: new Uint16Array(),
    points: new Uint16Array(),
  };
}

function indicesOf(list: Int32Array, vertexCount: number): Indices {
  if (vertexCount < 0xffff) return new Uint16Array(list);
  return list.byteLength === list.buffer.byteLength ? new Uint32Array(list.buffer) : new Uint32Array(list);
}

/** Returns the numbers from 0 up to `count`. */
export function firstNumbers(count: number): Int32Array {
  const numbers = new Int32Array(count);
  for (let at = 0; at < count; at++) numbers[at] = at;
  return numbers;
}

/** Returns only the vertices that are `chosen`, in that order. */
export function selectVertices(vertices: IndexedVertices, chosen: Int32Array | Uint32Array): IndexedVertices {
  const select = (list: IndexedValues): IndexedValues => {
    const { entries } = list;
    return { ...list, entries: entries ? new Int32Array(chosen).map((vertex) => entries[vertex] as number) : chosen };
  };
  const { positions, normals, colors, texCoords } = vertices;
  return {
    positions: select(positions),
    normals: normals && select(normals),
    colors: colors && select(colors),
    texCoords: texCoords && select(texCoords),
  };
}

/** Builds a mesh of triangles, and supplies the normals that are missing. `joinsOf` is called only if some are. */
export function buildSurface(
  vertices: IndexedVertices,
  { triangles, innerEdges }: { readonly triangles: Int32Array; readonly innerEdges: Uint8Array },
  builder: ModelBuilder,
  joinsOf?: () => Joins,
): Mesh {
  const mesh = meshWithoutPrimitives(vertices, builder);
  const { normals, copies } = completeNormals(mesh.positions.values, triangles, mesh.normals?.values ?? null, joinsOf);
  function extended(list: VertexValues): VertexValues {
    if (copies.length === 0) return list;
    const values = new Float32Array(list.values.length + copies.length * list.size);
    values.set(list.values);
    values.set(gather({ ...list, entries: copies }, builder).values, list.values.length);
    return { size: list.size, values };
  }
  const positions = extended(mesh.positions);
  return {
    ...mesh,
    positions,
    normals: { size: 3, values: normals },
    colors: mesh.colors && extended(mesh.colors),
    texCoords: mesh.texCoords.map((list) => list && extended(list)),
    triangles: indicesOf(triangles, normals.length / 3),
    innerEdges,
    twoSided: needsBothSides(positions.values, normals, triangles),
  };
}

/** Builds a mesh of line segments. It has normals only if every vertex has one, and should otherwise be drawn unlit. */
export function buildLines(vertices: IndexedVertices, lines: Int32Array, builder: ModelBuilder): Mesh {
  const mesh = meshWithoutPrimitives(vertices, builder);
  const count = countOf(mesh.positions);
  const isLit = mesh.normals && countUsableNormals(mesh.normals.values) === count;
  return { ...mesh, normals: isLit ? mesh.normals : null, lines: indicesOf(lines, count) };
}

/**
 * Builds meshes with a point for each vertex. The points that have no normal get a mesh without normals, which should
 * be drawn unlit.
 */
export function buildPoints(vertices: IndexedVertices, builder: ModelBuilder): Mesh[] {
  const count = countOf(vertices.positions);
  const normals = vertices.normals && gather(vertices.normals, builder);
  const usable = normals ? countUsableNormals(normals.values) : 0;
  if (count === 0) return [];
  if (!normals || usable === 0 || usable === count) {
    const mesh = meshWithoutPrimitives({ ...vertices, normals: usable ? normals : null }, builder);
    return [{ ...mesh, points: indicesOf(firstNumbers(count), count) }];
  }
  return [true, false].flatMap((isLit) => {
    const chosen = firstNumbers(count).filter((vertex) => isUsableNormal(normals.values, vertex * 3) === isLit);
    return buildPoints(selectVertices(vertices, chosen), builder);
  });
}

/** Returns the points of which all three coordinates are finite, or null if that is all of them. */
export function finitePoints(points: Float32Array | Float64Array): Int32Array | null {
  const isFinitePoint = (at: number): boolean =>
    Number.isFinite(Math.fround((points[at] as number) + (points[at + 1] as number) + (points[at + 2] as number)));
  let at = 0;
  while (at < points.length && isFinitePoint(at)) at += 3;
  return at >= points.length ? null : firstNumbers(points.length / 3).filter((point) => isFinitePoint(point * 3));
}
