/**
 * Tessellates `Cube`, `Sphere`, `Cone` and `Cylinder` with as many facets as Coin, the Inventor library, uses. Their
 * axis is Y, and a texture's seam is at the back. VRML 97's solids are made of the same patches.
 */
import { MathUtils } from 'three';
import type { Vec3 } from '../../../../../schema/show/show.ts';
import type { MeshProperties } from '../state/properties.ts';
import { type IvNode, numberOf, wordsOf } from '../syntax/tree.ts';
import { type Corners, noCorners } from './corners.ts';

/** A patch is a grid of quads. Seen from its front, `u` goes right and `v` goes up, both from 0 to 1. */
export interface Patch {
  readonly columns: number;
  readonly rows: number;
  at(u: number, v: number): { position: Vec3; normal: Vec3; uv?: readonly [number, number] };
}

/** If `perPart` is set, each patch takes the next material. */
export function cornersOfPatches(patches: readonly Patch[], perPart: boolean): Corners {
  const corners = noCorners('TRIANGLES');
  for (const [part, { columns, rows, at }] of patches.entries()) {
    const rowAt = (v: number): Required<ReturnType<Patch['at']>>[] =>
      Array.from({ length: columns + 1 }, (_, column) => ({ uv: [column / columns, v], ...at(column / columns, v) }));
    let above = rowAt(0);
    for (let row = 1; row <= rows; row++) {
      const below = above;
      above = rowAt(row / rows);
      for (let i = 0; i < columns; i++) {
        for (const corner of [above[i], below[i], below[i + 1], above[i], below[i + 1], above[i + 1]]) {
          if (!corner) continue;
          corners.positions.push(...corner.position);
          corners.normals.push(...corner.normal);
          corners.texCoords.push(...corner.uv);
          if (perPart) corners.materials.push(part);
        }
      }
    }
  }
  return corners;
}

function around(u: number, radius: number, y: number): Vec3 {
  return [-Math.sin(2 * Math.PI * u) * radius, y, -Math.cos(2 * Math.PI * u) * radius];
}

function disc(columns: number, radius: number, y: number, up: 1 | -1): Patch {
  return {
    columns,
    rows: 1,
    at(u, v) {
      const [x, , z] = around(u, up > 0 ? 1 - v : v, 0);
      return { position: [x * radius, y, z * radius], normal: [0, up, 0], uv: [0.5 + x / 2, 0.5 - (up * z) / 2] };
    },
  };
}

/**
 * The faces are in the order front, back, left, right, top, bottom. Each function maps face coordinates from −1 to 1 to
 * a point on the cube.
 */
const CUBE_FACES: readonly ((a: number, b: number) => Vec3)[] = [
  (a, b) => [a, b, 1],
  (a, b) => [-a, b, -1],
  (a, b) => [-1, b, a],
  (a, b) => [1, b, -a],
  (a, b) => [a, 1, -b],
  (a, b) => [a, -1, b],
];

export function boxPatches([width, height, depth]: Vec3): Patch[] {
  return CUBE_FACES.map((face) => ({
    columns: 1,
    rows: 1,
    at(u, v) {
      const [a, b, c] = face(2 * u - 1, 2 * v - 1);
      return { position: [(a * width) / 2, (b * height) / 2, (c * depth) / 2], normal: face(0, 0) };
    },
  }));
}

export function spherePatch(radius: number, columns: number, rows: number): Patch {
  const on = (u: number, v: number, size: number): Vec3 =>
    around(u, Math.sin(Math.PI * v) * size, -Math.cos(Math.PI * v) * size);
  return { columns, rows, at: (u, v) => ({ position: on(u, v, radius), normal: on(u, v, 1) }) };
}

/** Returns the patches of a cylinder or a cone. `has` says which of its parts are wanted. */
export function roundPatches(
  { cone, radius, height, columns }: { cone: boolean; radius: number; height: number; columns: number },
  has: (part: 'SIDES' | 'TOP' | 'BOTTOM') => boolean,
): Patch[] {
  const y = height / 2;
  const slope = cone ? Math.atan2(radius, height) : 0;
  const side: Patch['at'] = (u, v) => ({
    position: around(u, cone ? radius * (1 - v) : radius, (2 * v - 1) * y),
    // At a cone's tip, each facet takes the normal of its own centre line.
    normal: around(u + (cone ? (v * 0.5) / columns : 0), Math.cos(slope), Math.sin(slope)),
  });
  return [
    ...(has('SIDES') ? [{ columns, rows: 1, at: side }] : []),
    ...(has('TOP') && !cone ? [disc(columns, radius, y, 1)] : []),
    ...(has('BOTTOM') ? [disc(columns, radius, -y, -1)] : []),
  ];
}

function patchesOf(node: IvNode, complexity: number): Patch[] {
  const facets = (most: number, least: number): number =>
    MathUtils.clamp(Math.floor(most * complexity) || 0, least, 128);
  const height = numberOf(node, 'height', 2);
  if (node.type === 'Cube') return boxPatches([numberOf(node, 'width', 2), height, numberOf(node, 'depth', 2)]);
  const cone = node.type === 'Cone';
  const radius = numberOf(node, cone ? 'bottomRadius' : 'radius', 1);
  if (node.type === 'Sphere') return [spherePatch(radius, facets(30, 4), facets(30, 3) - 1)];
  const parts = wordsOf(node, 'parts', ['ALL']);
  const has = (part: string): boolean => parts.includes(part) || parts.includes('ALL');
  return roundPatches({ cone, radius, height, columns: facets(40, 4) }, has);
}

export const SOLIDS: ReadonlySet<string> = new Set(['Cube', 'Sphere', 'Cone', 'Cylinder']);

export function solidCorners(node: IvNode, { complexity, materialBinding }: MeshProperties): Corners {
  const perPart = (node.type === 'Cube' ? /^PER_(PART|FACE)/ : /^PER_PART/).test(materialBinding);
  return cornersOfPatches(patchesOf(node, complexity), perPart);
}
