/** Makes levels of detail for a mesh. Each level is a shorter index list over the same vertices. */
import { MeshoptSimplifier } from 'meshoptimizer/simplifier';
import { type Submesh, splitMesh } from './geometry/submeshes.ts';
import type { Mesh, VertexValues } from './model/description.ts';

export interface SimplifiedLevel {
  readonly triangles: Uint32Array;
  /**
   * This estimates how far the level deviates from the mesh, in the mesh's units. Single points may deviate twice as
   * far.
   */
  readonly error: number;
}

const REDUCTION_FACTOR = 4;
const MIN_TRIANGLES = 1000;
/** This is the error allowed in each step of simplification, as a fraction of the mesh's size. */
const MAX_ERROR = 0.05;
/** On a mesh 600 pixels across, a change of 0.05 in a normal or 0.03 in a colour counts as one pixel of error. */
const WEIGHTS = { normals: 0.03, colors: 0.05, texCoords: 1 };

export type Simplifiable = Pick<Mesh, 'positions' | 'normals' | 'colors' | 'texCoords' | 'triangles'>;

type Weighted = VertexValues & { readonly weight: number };

/** Copies the attributes of the given vertices into one interleaved array. */
function interleaved(lists: readonly VertexValues[], vertices: Uint32Array): Float32Array {
  const stride = lists.reduce((sum, { size }) => sum + size, 0);
  const all = new Float32Array(vertices.length * stride);
  let offset = 0;
  for (const { size, values } of lists) {
    for (let own = 0; own < vertices.length; own++) {
      const from = (vertices[own] as number) * size;
      for (let item = 0; item < size; item++) all[own * stride + offset + item] = values[from + item] as number;
    }
    offset += size;
  }
  return all;
}

/** `scale` is the size of the whole mesh. */
function simplifySubmesh(
  { vertices, triangles }: Submesh,
  positions: VertexValues,
  kept: readonly Weighted[],
  scale: number,
): SimplifiedLevel {
  const places = interleaved([positions], vertices);
  // The simplifier weighs attributes relative to the size of its input, so a smaller submesh needs larger weights.
  const smallness = scale / (MeshoptSimplifier.getScale(places, 3) || scale) || 1;
  const weights = kept.flatMap(({ size, weight }) => Array<number>(size).fill(weight * smallness));
  const [fewer, error] = MeshoptSimplifier.simplifyWithAttributes(
    triangles,
    places,
    3,
    interleaved(kept, vertices),
    weights.length,
    weights,
    null,
    3 * Math.floor(triangles.length / 3 / REDUCTION_FACTOR),
    MAX_ERROR * scale,
    ['LockBorder', 'ErrorAbsolute'],
  );
  return { triangles: fewer.map((own) => vertices[own] as number), error };
}

/**
 * Returns the levels from fine to coarse. Open borders are kept, so that no cracks appear between neighbouring meshes.
 */
export async function simplify({
  positions,
  normals,
  colors,
  texCoords,
  triangles,
}: Simplifiable): Promise<SimplifiedLevel[]> {
  await MeshoptSimplifier.ready;
  const kept = [
    ...(normals ? [{ ...normals, weight: WEIGHTS.normals }] : []),
    ...(colors ? [{ ...colors, weight: WEIGHTS.colors }] : []),
    ...texCoords.flatMap((unit) => (unit ? { ...unit, weight: WEIGHTS.texCoords } : [])).slice(0, 4),
  ];
  const scale = MeshoptSimplifier.getScale(positions.values, 3);
  const levels: SimplifiedLevel[] = [];
  let last: SimplifiedLevel = { triangles: new Uint32Array(triangles), error: 0 };
  while (last.triangles.length > 3 * REDUCTION_FACTOR * MIN_TRIANGLES) {
    const shrunk = splitMesh(last.triangles, positions.values.length / 3).map((submesh) =>
      simplifySubmesh(submesh, positions, kept, scale),
    );
    const fewer = new Uint32Array(shrunk.reduce((sum, { triangles }) => sum + triangles.length, 0));
    if (fewer.length === 0 || fewer.length > last.triangles.length * 0.75) break;
    let filled = 0;
    for (const { triangles } of shrunk) {
      fewer.set(triangles, filled);
      filled += triangles.length;
    }
    last = { triangles: fewer, error: last.error + Math.max(...shrunk.map(({ error }) => error)) };
    levels.push(last);
  }
  return levels;
}
