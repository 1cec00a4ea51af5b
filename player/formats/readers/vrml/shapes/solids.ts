/** Describes the geometry of `Box`, `Sphere`, `Cone` and `Cylinder`. */
import type { Geometry } from '../../../model/mesh.ts';
import { boxPatches, type Patch, roundPatches, spherePatch } from '../../inventor/shapes/solids.ts';
import { flagOf, numberOf, type VrmlNode, vec3Of } from '../syntax/tree.ts';

const COLUMNS = 32;
const PART_FIELDS = { SIDES: 'side', TOP: 'top', BOTTOM: 'bottom' };

export const SOLID = /^(Box|Sphere|Cone|Cylinder)$/;

function patchesOf(node: VrmlNode): Patch[] {
  if (node.type === 'Box') return boxPatches(vec3Of(node, 'size', [2, 2, 2]));
  const cone = node.type === 'Cone';
  const radius = numberOf(node, cone ? 'bottomRadius' : 'radius', 1);
  if (node.type === 'Sphere') return [spherePatch(radius, COLUMNS, COLUMNS / 2)];
  const height = numberOf(node, 'height', 2);
  return roundPatches({ cone, radius, height, columns: COLUMNS }, (part) => flagOf(node, PART_FIELDS[part]));
}

/** The quads of a patch share their vertices, since a molecule may have thousands of cylinders that all differ. */
export function solidGeometry(node: VrmlNode, textured: boolean): Geometry {
  const [positions, normals, texCoords, elements]: [number[], number[], number[], number[]] = [[], [], [], []];
  for (const { columns, rows, at } of patchesOf(node)) {
    for (let row = 0; row <= rows; row++) {
      for (let column = 0; column <= columns; column++) {
        const [u, v] = [column / columns, row / rows];
        const { position, normal, uv = [u, v] } = at(u, v);
        const [above, below] = [positions.length / 3, positions.length / 3 - columns - 1];
        if (row > 0 && column > 0) elements.push(below - 1, below, above, above - 1);
        positions.push(...position);
        normals.push(...normal);
        texCoords.push(...uv);
      }
    }
  }
  return {
    runs: [{ mode: 'QUADS', set: 0, first: 0, count: elements.length, elements }],
    positions: { size: 3, values: positions },
    normals: { size: 3, values: normals },
    texCoords: textured ? [{ size: 2, values: texCoords }] : [],
  };
}
