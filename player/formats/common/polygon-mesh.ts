/**
 * Builds meshes from polygon faces as exchange formats store them, where each attribute has its own indices. It cuts
 * the faces into triangles, supplies missing normals and splits the result by material.
 */
import type { SourcePosition } from '../../../schema/diagnostics/diagnostic.ts';
import { creaseNormals, DEFAULT_SMOOTHING, type Smoothing } from '../geometry/crease-normals.ts';
import { type Faces, type Triangles, triangulateFaces } from '../geometry/faces.ts';
import { needsBothSides } from '../geometry/sides.ts';
import { MAX_CONCAVE_CORNERS } from '../geometry/triangulate.ts';
import type { Mesh } from '../model/description.ts';
import { type Attribute, buildMesh } from '../model/mesh.ts';
import type { ModelBuilder } from '../model/model-builder.ts';
import { deformationOf, type PointDeformation } from './point-deformation.ts';
import { entryFinder, type FaceValues, shareVertices } from './vertices.ts';

export interface Polygons extends Faces {
  /** A normal that is missing, zero or not finite is computed, with `smoothing`. */
  readonly normals?: FaceValues | null;
  readonly smoothing?: Smoothing;
  readonly colors?: FaceValues | null;
  /** There is one entry for each set of texture coordinates. */
  readonly texCoords?: readonly (FaceValues | null)[];
  /** This holds a material's number for each face. Without it, every face has material 0. */
  readonly materials?: ArrayLike<number> | null;
  readonly deformation?: PointDeformation | null;
}

function usableNormals(polygons: Polygons, triangles: Triangles): FaceValues {
  const { normals, smoothing = DEFAULT_SMOOTHING } = polygons;
  const compute = (): ReturnType<typeof creaseNormals> => creaseNormals(polygons, triangles, smoothing);
  if (!normals) return { size: 3, per: 'corner', ...compute() };
  const { size, values } = normals;
  const entryAt = entryFinder(normals, polygons, triangles);
  const isUsable = (at: number): boolean => {
    const start = entryAt(at) * size;
    const length =
      (values[start] as number) ** 2 + (values[start + 1] as number) ** 2 + (values[start + 2] as number) ** 2;
    return length > 1e-20 && length < Infinity;
  };
  if (triangles.corners.every((_, at) => isUsable(at))) return normals;
  const computed = compute();
  const mixed = new Float32Array(polygons.corners.length * 3);
  for (const [at, corner] of triangles.corners.entries()) {
    const [from, start] = isUsable(at)
      ? [values, entryAt(at) * size]
      : [computed.values, (computed.indices[corner] as number) * 3];
    for (let axis = 0; axis < 3; axis++) mixed[corner * 3 + axis] = from[start + axis] as number;
  }
  return { size: 3, per: 'corner', values: mixed };
}

/** Returns the numbers of each material's triangles, with the materials in the order of their first use. */
function trianglesByMaterial({ faces }: Triangles, materials: ArrayLike<number>): Map<number, number[]> {
  const lists = new Map<number, number[]>();
  for (let triangle = 0; triangle < faces.length; triangle++) {
    const material = materials[faces[triangle] as number] ?? 0;
    const list = lists.get(material);
    if (list) list.push(triangle);
    else lists.set(material, [triangle]);
  }
  return lists;
}

function select(values: Int32Array | Uint32Array, size: number, chosen: readonly number[] | null): ArrayLike<number> {
  if (!chosen) return values;
  const selected = new Uint32Array(chosen.length * size);
  for (let at = 0; at < selected.length; at++) {
    selected[at] = values[(chosen[(at / size) | 0] as number) * size + (at % size)] as number;
  }
  return selected;
}

export function warnOfFaces(
  triangles: Pick<Triangles, 'incomplete' | 'oversized'>,
  builder: ModelBuilder,
  at: SourcePosition,
): void {
  if (triangles.incomplete) builder.warnDamaged(at, 'Faces with missing or invalid vertices are left out.');
  if (triangles.oversized) {
    builder.warnUnsupported(at, `A face of more than ${MAX_CONCAVE_CORNERS} corners is drawn as if it were convex.`);
  }
}

/** Returns a mesh for each material that is used. Warnings are reported at the position `at`. */
export function buildPolygonMeshes(polygons: Polygons, builder: ModelBuilder, at: SourcePosition): Map<number, Mesh> {
  builder.checkBudget(polygons.corners.length * 3);
  const triangles = triangulateFaces(polygons);
  warnOfFaces(triangles, builder, at);
  const { colors = null, texCoords = [], materials, deformation } = polygons;
  const vertices = shareVertices(polygons, triangles, [usableNormals(polygons, triangles), colors, ...texCoords]);
  const [normals, vertexColors, ...vertexTexCoords] = vertices.attributes;
  const perPoint = (size: number, values: ArrayLike<number>): Attribute => ({ size, values, indices: vertices.points });
  const deforming = deformation && deformationOf(deformation, Math.floor(polygons.points.length / 3), builder, at);

  const meshes = new Map<number, Mesh>();
  for (const [material, chosen] of materials ? trianglesByMaterial(triangles, materials) : [[0, null] as const]) {
    const elements = select(vertices.triangles, 3, chosen);
    const geometry = {
      runs: [{ mode: 'TRIANGLES', set: 0, first: 0, count: elements.length, elements } as const],
      positions: perPoint(3, polygons.points),
      normals,
      colors: vertexColors,
      texCoords: vertexTexCoords,
      extras: deforming?.lists.map(({ size, values }) => perPoint(size, values)),
    };
    const built = buildMesh(geometry, builder, at);
    if (!built?.normals) continue;
    const { extras = [], ...mesh } = built;
    meshes.set(material, {
      ...mesh,
      innerEdges: Uint8Array.from(select(triangles.innerEdges, 1, chosen)),
      twoSided: needsBothSides(mesh.positions.values, built.normals.values, mesh.triangles),
      ...deforming?.fieldsOf(extras),
    });
  }
  return meshes;
}
