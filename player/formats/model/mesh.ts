/** Builds a `Mesh` from geometry as files store it, where each attribute can have its own binding and indices. */
import { Box3, Vector3 } from 'three';
import type { SourcePosition } from '../../../schema/diagnostics/diagnostic.ts';
import type { Color, Vec3 } from '../../../schema/show/show.ts';
import { type Assembly, assemble, type Run } from './assemble.ts';
import type { BoundingBox, Mesh, VertexValues } from './description.ts';
import type { ModelBuilder } from './model-builder.ts';

export type Binding = 'OVERALL' | 'PER_PRIMITIVE_SET' | 'PER_PRIMITIVE' | 'PER_VERTEX';

export interface Attribute {
  /** Each entry has this many numbers. */
  readonly size: number;
  readonly values: ArrayLike<number>;
  /** The default is `PER_VERTEX`. */
  readonly binding?: Binding;
  /** If these are given, the binding selects one of them, and that index selects the entry. */
  readonly indices?: ArrayLike<number> | null;
  /** The values are multiplied by this, which normalizes colours and normals that are stored as integers. */
  readonly scale?: number;
}

export interface Geometry {
  readonly runs: readonly Run[];
  readonly positions: Attribute;
  readonly normals?: Attribute | null;
  readonly colors?: Attribute | null;
  readonly texCoords?: readonly (Attribute | null)[];
  readonly extras?: readonly (Attribute | null)[];
}

/** A mesh gets an origin of its own if its distance from the model's origin is more than this many times its size. */
const FAR_RATIO = 4;
const ORIGIN: Vec3 = [0, 0, 0];

function entryCount({ size, values }: Attribute): number {
  return Math.floor(values.length / size);
}

/**
 * Returns a function that gives the offset of a vertex's entry in `values`. If the entry is missing, it calls `onShort`
 * and uses the last one.
 */
function locator(attribute: Attribute, assembly: Assembly, onShort: () => void): (vertex: number) => number {
  const { size, indices, binding = 'PER_VERTEX' } = attribute;
  const { slots, primitives, sets } = assembly;
  const places = { PER_VERTEX: slots, PER_PRIMITIVE: primitives, PER_PRIMITIVE_SET: sets, OVERALL: null }[binding];
  const last = entryCount(attribute) - 1;
  return (vertex) => {
    const place = places?.[vertex] ?? 0;
    const entry = indices ? (indices[place] ?? -1) : place;
    if (entry >= 0 && entry <= last) return Math.floor(entry) * size;
    onShort();
    return last * size;
  };
}

function boxOf({ size, values }: Attribute, vertexCount: number, locate: (vertex: number) => number): Box3 {
  const box = new Box3();
  const point = new Vector3();
  for (let vertex = 0; vertex < vertexCount; vertex++) {
    const start = locate(vertex);
    point.set(values[start] ?? 0, size > 1 ? (values[start + 1] ?? 0) : 0, size > 2 ? (values[start + 2] ?? 0) : 0);
    if (Number.isFinite(Math.fround(point.x + point.y + point.z))) box.expandByPoint(point);
  }
  return box;
}

export function originFor({ min, max }: BoundingBox): Vec3 {
  const box = new Box3(new Vector3(...min), new Vector3(...max));
  const center = box.getCenter(new Vector3());
  return center.length() > FAR_RATIO * box.min.distanceTo(box.max) ? center.toArray() : ORIGIN;
}

/** Returns null if there is nothing to draw. Warnings are reported at the position `at`. */
export function buildMesh(geometry: Geometry, builder: ModelBuilder, at: SourcePosition): Mesh | null {
  const present = (attribute?: Attribute | null): Attribute | null =>
    attribute && entryCount(attribute) > 0 ? attribute : null;
  const { positions } = geometry;
  const normals = present(geometry.normals);
  const colors = present(geometry.colors);
  const shareVertices = ![normals, colors].some((attribute) => attribute?.binding?.startsWith('PER_PRIMITIVE'));
  const slotCount = present(positions) ? (positions.indices?.length ?? entryCount(positions)) : 0;
  const assembly = assemble(geometry.runs, slotCount, shareVertices, builder);
  const { slots, triangles, innerEdges, lines, points } = assembly;
  if (assembly.incomplete) builder.warnDamaged(at, 'Primitives that name missing vertices are left out.');

  const onShort = (): void => builder.warnDamaged(at, 'A list of vertex values is shorter than its geometry needs.');
  const box = boxOf(positions, slots.length, locator(positions, assembly, onShort));
  if (box.isEmpty()) return null;

  function gather(attribute: Attribute, size: number, origin = ORIGIN, count = slots.length): VertexValues {
    builder.reserve(count * size);
    const values = new Float32Array(count * size);
    const locate = locator(attribute, assembly, onShort);
    const { values: source, size: sourceSize, scale = 1 } = attribute;
    for (let vertex = 0; vertex < count; vertex++) {
      const start = locate(vertex);
      for (let i = 0; i < size; i++) {
        const value = i < sourceSize ? (source[start + i] as number) * scale : Number(i === 3);
        values[vertex * size + i] = i < 3 ? value - (origin[i] as number) : value;
      }
    }
    return { size, values };
  }

  const origin = originFor({ min: box.min.toArray(), max: box.max.toArray() });
  const oneColor = colors?.binding === 'OVERALL';
  return {
    origin,
    box: { min: box.min.toArray(), max: box.max.toArray() },
    positions: gather(positions, 3, origin),
    normals: normals && gather(normals, 3),
    colors: colors && !oneColor ? gather(colors, 4) : null,
    color: colors && oneColor ? ([...gather(colors, 4, ORIGIN, 1).values] as unknown as Color) : null,
    texCoords: (geometry.texCoords ?? []).map(present).map((unit) => unit && gather(unit, Math.max(2, unit.size))),
    extras: geometry.extras?.map(present).map((extra) => extra && gather(extra, extra.size)),
    triangles,
    innerEdges,
    lines,
    points,
  };
}
