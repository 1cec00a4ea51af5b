/**
 * Tessellates OpenSceneGraph's shapes with the same facet counts and texture coordinates as it does. Their axis is Z.
 */
import { Quaternion, Vector3 } from 'three';
import type { Vec3 } from '../../../schema/show/show.ts';
import type { Geometry } from './mesh.ts';
import { LIMITS, type ModelBuilder } from './model-builder.ts';
import type { Vec4 } from './state.ts';

interface HeightField {
  readonly kind: 'height-field';
  readonly columns: number;
  readonly rows: number;
  readonly spacing: readonly [x: number, y: number];
  readonly skirt: number;
  readonly heights: ArrayLike<number>;
}

export type Shape = { readonly center: Vec3; readonly rotation: Vec4 } & (
  | { readonly kind: 'sphere'; readonly radius: number }
  | { readonly kind: 'box'; readonly halfLengths: Vec3 }
  | { readonly kind: 'cone' | 'cylinder' | 'capsule'; readonly radius: number; readonly height: number }
  | HeightField
);

export interface Tessellation {
  /** The number of facets in each direction is multiplied by this. */
  readonly detail: number;
  readonly outside: boolean;
  readonly inside: boolean;
  readonly top: boolean;
  readonly body: boolean;
  readonly bottom: boolean;
}

export const DEFAULT_TESSELLATION: Tessellation = {
  detail: 1,
  outside: true,
  inside: false,
  top: true,
  body: true,
  bottom: true,
};

/**
 * A vertex takes this many numbers for its position, normal and texture coordinates, and the indices of two triangles.
 */
const NUMBERS_PER_VERTEX = 14;

/** A patch is a grid of `columns` × `rows` quads. Seen from its front, columns go right and rows go up. */
interface Patch {
  readonly columns: number;
  readonly rows: number;
  /** `u` and `v` go from 0 to 1. */
  at(u: number, v: number): { position: Vec3; normal: Vec3; uv: readonly [number, number] };
}

/** A profile gives the points of a curve that is revolved about the Z axis. */
type Profile = (v: number) => [radius: number, z: number, normalOut: number, normalUp: number, t?: number];

function swept(columns: number, rows: number, profile: Profile): Patch {
  return {
    columns,
    rows,
    at(u, v) {
      const [radius, z, out, up, t = v] = profile(v);
      const [x, y] = [Math.cos(2 * Math.PI * (u % 1)), Math.sin(2 * Math.PI * (u % 1))];
      return { position: [x * radius, y * radius, z], normal: [x * out, y * out, up], uv: [u, t] };
    },
  };
}

function disc(columns: number, radius: number, z: number, up: 1 | -1): Patch {
  const patch = swept(columns, 1, (v) => [radius * (up > 0 ? 1 - v : v), z, 0, up]);
  return {
    ...patch,
    at(u, v) {
      const vertex = patch.at(u, v);
      const [x, y] = vertex.position;
      return { ...vertex, uv: [0.5 + x / (2 * radius), 0.5 + y / (2 * radius)] };
    },
  };
}

/** Makes the band of a sphere between `from` and `to`, where 0 is the south pole and 1 the north pole. */
function zone(columns: number, rows: number, radius: number, from: number, to: number, z: number): Patch {
  return swept(columns, rows, (v) => {
    const t = from + v * (to - from);
    const [out, up] = [Math.sin(Math.PI * t), -Math.cos(Math.PI * t)];
    return [radius * out, z + radius * up, out, up, t];
  });
}

function insideOut(patch: Patch): Patch {
  return {
    ...patch,
    at(u, v) {
      const { normal, ...vertex } = patch.at(u, 1 - v);
      return { ...vertex, normal: [-normal[0], -normal[1], -normal[2]] };
    },
  };
}

function boxFace(halfLengths: Vec3, normal: Vec3, up: Vec3): Patch {
  const right = new Vector3(...up).cross(new Vector3(...normal));
  return {
    columns: 1,
    rows: 1,
    at(u, v) {
      const corner = new Vector3(...normal).addScaledVector(right, 2 * u - 1);
      corner.addScaledVector(new Vector3(...up), 2 * v - 1).multiply(new Vector3(...halfLengths));
      return { position: corner.toArray(), normal, uv: [u, v] };
    },
  };
}

function terrain({ columns, rows, spacing, skirt, heights }: HeightField): Patch {
  const rim = skirt === 0 ? 0 : 1;
  const within = (index: number, count: number): number => Math.min(count - 1, Math.max(0, index));
  const height = (column: number, row: number): number => heights[row * columns + column] ?? 0;
  const cells = { columns: columns - 1 + 2 * rim, rows: rows - 1 + 2 * rim };
  return {
    ...cells,
    at(u, v) {
      const [across, along] = [Math.round(u * cells.columns) - rim, Math.round(v * cells.rows) - rim];
      const [column, row] = [within(across, columns), within(along, rows)];
      const [west, east] = [within(column - 1, columns), within(column + 1, columns)];
      const [south, north] = [within(row - 1, rows), within(row + 1, rows)];
      const drop = column === across && row === along ? 0 : skirt;
      return {
        position: [column * spacing[0], row * spacing[1], height(column, row) - drop],
        normal: [
          (height(west, row) - height(east, row)) / ((east - west) * spacing[0]),
          (height(column, south) - height(column, north)) / ((north - south) * spacing[1]),
          1,
        ],
        uv: [column / (columns - 1), row / (rows - 1)],
      };
    },
  };
}

function patchesOf(shape: Shape, { detail, outside, inside, top, body, bottom }: Tessellation): (Patch | false)[] {
  const facets = (usual: number, least: number): number =>
    detail > 0 ? Math.max(least, Math.floor(Math.fround(usual * Math.fround(detail)))) : usual;
  const sides = (patch: Patch): (Patch | false)[] => [outside && patch, inside && insideOut(patch)];
  const columns = facets(40, 5);
  if (shape.kind === 'height-field') return [shape.columns > 1 && shape.rows > 1 && terrain(shape)];
  if (shape.kind === 'sphere') return sides(zone(columns, facets(20, 3), shape.radius, 0, 1, 0));
  if (shape.kind === 'box') {
    const face = (normal: Vec3, up: Vec3 = [0, 0, 1]): Patch => boxFace(shape.halfLengths, normal, up);
    const walls = body ? [face([0, -1, 0]), face([0, 1, 0]), face([1, 0, 0]), face([-1, 0, 0])] : [];
    return [...walls, top && face([0, 0, 1], [0, 1, 0]), bottom && face([0, 0, -1], [0, 1, 0])];
  }
  const { radius, height } = shape;
  if (shape.kind === 'cone') {
    // A cone's centre is its centre of mass, a quarter of the way up.
    const up = radius / Math.hypot(radius, height);
    const mantle = swept(columns, facets(10, 3), (v) => [radius * (1 - v), height * (v - 0.25), 1, up]);
    return [body && mantle, bottom && disc(columns, radius, -height / 4, -1)];
  }
  const tube = body ? sides(swept(columns, 1, (v) => [radius, height * (v - 0.5), 1, 0])) : [];
  if (shape.kind === 'cylinder') {
    return [...tube, top && disc(columns, radius, height / 2, 1), bottom && disc(columns, radius, -height / 2, -1)];
  }
  const rows = Math.ceil(facets(20, 3) / 2);
  return [
    ...tube,
    ...(top ? sides(zone(columns, rows, radius, 0.5, 1, height / 2)) : []),
    ...(bottom ? sides(zone(columns, rows, radius, 0, 0.5, -height / 2)) : []),
  ];
}

export function shapeGeometry(shapes: readonly Shape[], tessellation: Tessellation, builder: ModelBuilder): Geometry {
  const positions: number[] = [];
  const normals: number[] = [];
  const uvs: number[] = [];
  const elements: number[] = [];
  const vector = new Vector3();
  let vertexCount = 0;
  for (const shape of shapes) {
    const center = new Vector3(...shape.center);
    const rotation = new Quaternion(...shape.rotation).normalize();
    for (const patch of patchesOf(shape, tessellation)) {
      if (!patch) continue;
      const { columns, rows } = patch;
      vertexCount += (columns + 1) * (rows + 1);
      if (vertexCount > LIMITS.shapeVertices) {
        throw builder.tooLarge(`has a shape of more than ${LIMITS.shapeVertices} vertices`);
      }
      // The budget is only charged when the mesh is built. This check refuses a shape early if that would fail.
      builder.checkBudget(vertexCount * NUMBERS_PER_VERTEX);
      for (let row = 0; row <= rows; row++) {
        for (let column = 0; column <= columns; column++) {
          const { position, normal, uv } = patch.at(column / columns, row / rows);
          const here = positions.length / 3;
          const below = here - columns - 1;
          if (row > 0 && column > 0) elements.push(here - 1, below - 1, here, below - 1, below, here);
          vector
            .fromArray(position)
            .applyQuaternion(rotation)
            .add(center)
            .toArray(positions, here * 3);
          vector
            .fromArray(normal)
            .applyQuaternion(rotation)
            .normalize()
            .toArray(normals, here * 3);
          uvs.push(...uv);
        }
      }
    }
  }
  return {
    runs: [{ mode: 'TRIANGLES', set: 0, first: 0, count: elements.length, elements }],
    positions: { size: 3, values: positions },
    normals: { size: 3, values: normals },
    texCoords: [{ size: 2, values: uvs }],
  };
}
