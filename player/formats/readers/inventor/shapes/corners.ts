/**
 * Every Inventor shape is first turned into unindexed vertices, or corners: three for each triangle, two for each line
 * and one for each point. This file turns those into a `Geometry`.
 */
import { Box3, Vector3 } from 'three';
import type { Vec3 } from '../../../../../schema/show/show.ts';
import type { Geometry } from '../../../model/mesh.ts';
import type { MeshProperties } from '../state/properties.ts';
import { vec3At, vec3Of } from '../syntax/tree.ts';

export interface Corners {
  readonly mode: 'TRIANGLES' | 'LINES' | 'POINTS';
  readonly positions: number[];
  /** `normals`, `texCoords` and `materials` are each empty if the shape has none. */
  readonly normals: number[];
  readonly texCoords: number[];
  /** Each corner has an index into the material's list of colours. */
  readonly materials: number[];
}

/** A corner takes this many numbers for its position, normal, texture coordinates and material index. */
export const NUMBERS_PER_CORNER = 9;

export function noCorners(mode: Corners['mode']): Corners {
  return { mode, positions: [], normals: [], texCoords: [], materials: [] };
}

export function pointAt({ points, pointSize }: MeshProperties, index: number): Vec3 {
  if (pointSize === 3) return vec3At(points, index);
  const [x = 0, y = 0, z = 0, w] = points.slice(index * 4, index * 4 + 4);
  return [x / (w || 1), y / (w || 1), z / (w || 1)];
}

/**
 * Generates texture coordinates by projection. Unless a `TextureCoordinatePlane` gives the plane, the texture lies
 * undistorted along the two longest sides of the shape's bounding box.
 */
function projected({ positions }: Corners, { texFunction }: MeshProperties): number[] {
  const [origin, s, t] = [new Vector3(), new Vector3(), new Vector3()];
  if (texFunction?.type === 'TextureCoordinatePlane') {
    s.fromArray(vec3Of(texFunction, 'directionS', [1, 0, 0]));
    t.fromArray(vec3Of(texFunction, 'directionT', [0, 1, 0]));
  } else {
    const box = new Box3().setFromArray(positions);
    const size = box.getSize(new Vector3());
    const [longest = 0, next = 1] = [0, 1, 2].sort((a, b) => size.getComponent(b) - size.getComponent(a));
    const scale = 1 / (size.getComponent(longest) || 1);
    origin.copy(box.min);
    s.setComponent(longest, scale);
    t.setComponent(next, scale);
  }
  const texCoords: number[] = [];
  const point = new Vector3();
  for (let start = 0; start < positions.length; start += 3) {
    point.fromArray(positions, start).sub(origin);
    texCoords.push(point.dot(s), point.dot(t));
  }
  return texCoords;
}

/** Returns each corner's RGBA colour. If a list in the material is too short, its last value is repeated. */
function colorsOf(materials: readonly number[], { diffuse, transparency }: MeshProperties): Float32Array {
  const colors = new Float32Array(materials.length * 4);
  for (const [corner, material] of materials.entries()) {
    colors.set(vec3At(diffuse, Math.max(0, Math.min(material, diffuse.length / 3 - 1))), corner * 4);
    colors[corner * 4 + 3] = 1 - (transparency[material] ?? transparency.at(-1) ?? 0);
  }
  return colors;
}

/** `textureUnits` is the number of texture units that need coordinates. */
export function geometryOf(corners: Corners, form: MeshProperties, textureUnits: number): Geometry {
  const { mode, positions, normals, materials } = corners;
  const own = corners.texCoords.length > 0 && form.texFunction?.type !== 'TextureCoordinatePlane';
  const texCoords = own || textureUnits === 0 ? corners.texCoords : projected(corners, form);
  return {
    runs: [{ mode, set: 0, first: 0, count: positions.length / 3 }],
    positions: { size: 3, values: positions },
    normals: { size: 3, values: normals },
    colors: { size: 4, values: colorsOf(materials, form) },
    texCoords: Array.from({ length: textureUnits }, () => ({ size: 2, values: texCoords })),
  };
}
