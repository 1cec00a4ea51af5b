/** Builds the meshes of a PLY file's faces. */
import { buildSurface, type IndexedVertices, placeVertices, selectVertices } from '../../common/indexed-mesh.ts';
import { stateOfMaterial } from '../../common/material.ts';
import { buildPolygonMeshes, warnOfFaces } from '../../common/polygon-mesh.ts';
import type { FaceValues } from '../../common/vertices.ts';
import { triangulateFaces } from '../../geometry/faces.ts';
import { countUsableNormals, creaseAngleOf } from '../../geometry/missing-normals.ts';
import { renumber } from '../../geometry/renumber.ts';
import type { Mesh } from '../../model/description.ts';
import type { ModelBuilder } from '../../model/model-builder.ts';
import type { StateSet } from '../../model/state.ts';
import { materialsOf, plainState, type TextureFile, texturedState } from './appearance.ts';
import { type Colors, colorsOf, isUniform } from './colors.ts';
import { cornerTexCoordsOf, type FaceList, perFace } from './faces.ts';
import type { PlyTable } from './table.ts';

export interface PlyVertices extends IndexedVertices {
  readonly table: PlyTable;
  readonly colors: Colors | null;
  /** This is true if every position is finite. */
  readonly finite: boolean;
}

export interface Drawn {
  readonly mesh: Mesh;
  readonly state: StateSet;
}

export interface Looks {
  readonly textures: readonly TextureFile[];
  readonly materials: PlyTable | undefined;
}

interface Cut {
  readonly triangles: Int32Array;
  readonly innerEdges: Uint8Array;
}

/** The triangles may be the faces' own array. */
function cut({ positions, finite }: PlyVertices, { corners, sizes, table }: FaceList, builder: ModelBuilder): Cut {
  const count = positions.values.length / 3;
  let isWhole = finite && !sizes;
  for (let at = 0; at < corners.length && isWhole; at++) isWhole = (corners[at] as number) >>> 0 < count;
  if (isWhole) return { triangles: corners, innerEdges: new Uint8Array(corners.length / 3) };
  const triangles = triangulateFaces({ points: positions.values, corners, sizes });
  warnOfFaces(triangles, builder, table.element.at);
  return {
    triangles: triangles.corners.map((corner) => corners[corner] as number),
    innerEdges: new Uint8Array(triangles.innerEdges),
  };
}

/** Returns the vertices that the triangles use. If those are not all, the triangles are renumbered. */
function usedVertices(vertices: IndexedVertices, triangles: Int32Array): IndexedVertices {
  const used = new Uint8Array(vertices.positions.values.length / 3);
  for (let at = 0; at < triangles.length; at++) used[triangles[at] as number] = 1;
  return used.includes(0) ? selectVertices(vertices, renumber([triangles], new Int32Array(used.length))) : vertices;
}

/** Returns a number from the faces' own property or else from each face's first vertex, or null if neither has it. */
function numbersOf(name: string, { table }: PlyVertices, faces: FaceList): Int32Array | null {
  if (faces.table.has(name)) return perFace(faces, faces.table.read([name], Int32Array));
  if (!table.has(name)) return null;
  const ofVertices = table.read([name], Int32Array);
  const numbers = new Int32Array(faces.sizes?.length ?? faces.corners.length / 3);
  for (let face = 0, first = 0; face < numbers.length; first += faces.sizes?.[face] ?? 3, face++) {
    numbers[face] = ofVertices[faces.corners[first] as number] ?? 0;
  }
  return numbers;
}

/** This is the slower way, for faces that have values of their own. */
function polygonMeshes(
  vertices: PlyVertices,
  faces: FaceList,
  values: { colors: FaceValues | null; texCoords: FaceValues | null; materials: Int32Array | null },
  builder: ModelBuilder,
): Map<number, Mesh> {
  const { positions, normals } = vertices;
  let smoothing: { creaseRadians: number } | undefined;
  if (!normals || countUsableNormals(normals.values) < vertices.table.count) {
    const triangles = cut(vertices, faces, builder).triangles.slice();
    const placed = placeVertices(usedVertices({ positions }, triangles).positions, builder);
    smoothing = { creaseRadians: creaseAngleOf(placed.positions.values, triangles) };
  }
  const polygons = {
    ...faces,
    ...values,
    points: positions.values,
    normals: normals && { size: 3, values: normals.values, per: 'point' as const },
    texCoords: values.texCoords ? [values.texCoords] : [],
    smoothing,
  };
  return buildPolygonMeshes(polygons, builder, faces.table.element.at);
}

export function surfacesOf(vertices: PlyVertices, faces: FaceList, looks: Looks, builder: ModelBuilder): Drawn[] {
  const { at } = faces.table.element;
  const cornerTexCoords = looks.textures.length > 0 ? cornerTexCoordsOf(faces) : null;
  const isTextured = looks.textures.length > 0 && Boolean(cornerTexCoords ?? vertices.texCoords);
  if (looks.textures[0] && !isTextured) {
    builder.warnUnsupported(looks.textures[0].at, 'The texture is left out, because no coordinates for it were found.');
  }
  const faceColors = vertices.colors && !isUniform(vertices.colors) ? null : colorsOf(faces.table);
  const materialAt = looks.materials && !vertices.colors && !faceColors ? materialsOf(looks.materials) : null;

  // Each face has the number of its texture, or else of its material. A face with neither has −1.
  let numbers =
    isTextured || materialAt ? numbersOf(isTextured ? 'texnumber' : 'material_index', vertices, faces) : null;
  if (cornerTexCoords?.covered.includes(0)) {
    numbers = Int32Array.from(cornerTexCoords.covered, (covered, face) => (covered ? (numbers?.[face] ?? 0) : -1));
  }

  function drawn([number, mesh]: [number, Mesh]): Drawn {
    const texture = isTextured && looks.textures[number];
    // Scanners write the texture's colours on the vertices too, and both together would be too dark.
    if (texture) return { mesh: { ...mesh, colors: null }, state: texturedState(texture, builder) };
    const material = !isTextured && materialAt?.(number);
    if (material) return { mesh, state: stateOfMaterial(material) };
    if ((isTextured || materialAt) && number >= 0) {
      builder.warnDamaged(at, `Faces name a ${isTextured ? 'texture' : 'material'} that the file does not describe.`);
    }
    // A mesh from polygons always has an alpha, so the file's own colours tell whether it is translucent.
    return { mesh, state: plainState({ ...mesh, colors: faceColors ?? vertices.colors }) };
  }

  if (!cornerTexCoords && !faceColors && !numbers) {
    const triangles = cut(vertices, faces, builder);
    if (triangles.triangles.length === 0) return [];
    return [drawn([0, buildSurface(usedVertices(vertices, triangles.triangles), triangles, builder)])];
  }
  const values = {
    colors: faceColors
      ? { ...faceColors, per: 'face' as const, indices: faces.rows }
      : vertices.colors && { ...vertices.colors, per: 'point' as const },
    texCoords: cornerTexCoords
      ? { size: 2, values: cornerTexCoords.values, per: 'corner' as const }
      : (vertices.texCoords && { ...vertices.texCoords, per: 'point' as const }) || null,
    materials: numbers,
  };
  return [...polygonMeshes(vertices, faces, values, builder)].map(drawn);
}
