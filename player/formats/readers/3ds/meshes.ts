/** Builds the drawables of a 3DS file's meshes, one for each material of each. */
import { Matrix4, Vector3 } from 'three';
import { stateOfMaterial } from '../../common/material.ts';
import { buildPolygonMeshes } from '../../common/polygon-mesh.ts';
import type { ModelBuilder } from '../../model/model-builder.ts';
import type { StateSet } from '../../model/state.ts';
import type { BuiltMesh } from './hierarchy.ts';
import { stateOf } from './material-state.ts';
import type { Material } from './materials.ts';
import type { MeshObject } from './objects.ts';

/** A surface counts as closed if its oriented areas cancel out to within this fraction of its whole area. */
const CLOSED_RESIDUE = 1e-4;

function isInsideOut({ points, corners }: MeshObject): boolean {
  const [a, b, c, sum] = [new Vector3(), new Vector3(), new Vector3(), new Vector3()];
  const origin = new Vector3().fromArray(points);
  const load = (point: Vector3, at: number): Vector3 =>
    point.fromArray(points, (corners[at] as number) * 3).sub(origin);
  let [area, volume] = [0, 0];
  for (let at = 0; at < corners.length; at += 3) {
    load(a, at);
    const normal = load(b, at + 1)
      .sub(a)
      .cross(load(c, at + 2).sub(a));
    sum.add(normal);
    area += normal.length();
    volume += normal.dot(a);
  }
  return sum.length() <= CLOSED_RESIDUE * area && volume < 0;
}

/**
 * If a mesh's matrix mirrors it, 3ds Max stores the points mirrored back along the object's X axis, so that the faces
 * still point outwards. Other programs store them as the matrix leaves them, which turns the mesh inside out.
 */
function orient(object: MeshObject): { corners: Uint16Array; toLocal: Matrix4 | null } {
  const { corners, matrix } = object;
  const determinant = matrix.determinant();
  if (!determinant || !matrix.elements.every(Number.isFinite)) return { corners, toLocal: null };
  const toLocal = matrix.clone().invert();
  if (determinant > 0) return { corners, toLocal };
  if (!isInsideOut(object)) return { corners, toLocal: toLocal.premultiply(new Matrix4().makeScale(-1, 1, 1)) };
  return { corners: corners.map((_, at) => corners[at + 2 - 2 * (at % 3)] as number), toLocal };
}

/** Of several materials with one name, the first is used. */
function materialsByName(
  materials: readonly Material[],
  objects: readonly MeshObject[],
  builder: ModelBuilder,
): Map<string, Material> {
  const named = new Map([...materials].reverse().map((material) => [material.name, material]));
  const isInvisible = ({ materials: numbers, materialNames }: MeshObject): boolean =>
    numbers.every((number) => named.get(materialNames[number] as string)?.transparency === 1);
  if (!materials[0] || !objects.some(({ corners }) => corners.length > 0) || !objects.every(isInvisible)) return named;
  // Some exporters write the opacity in place of the transparency.
  builder.warnUnsupported(materials[0].at, 'Every material is fully transparent, so they are all drawn opaque.');
  return new Map([...named].map(([name, material]) => [name, { ...material, transparency: 0 }]));
}

export function buildMeshes(
  objects: readonly MeshObject[],
  materials: readonly Material[],
  builder: ModelBuilder,
): BuiltMesh[] {
  const named = materialsByName(materials, objects, builder);
  const white = stateOfMaterial({ diffuse: [1, 1, 1] });
  const states = new Map<string, StateSet>();

  function stateFor(name: string | undefined, { at, texCoords }: MeshObject): StateSet {
    if (name === undefined) return white;
    const material = named.get(name);
    if (!material) {
      if (name) builder.warnDamaged(at, `The material "${name}" is not in the file, so its faces are white.`);
      return white;
    }
    const key = `${texCoords !== null} ${name}`;
    if (!states.has(key)) states.set(key, stateOf(material, texCoords !== null, builder));
    return states.get(key) as StateSet;
  }

  return objects.map((object) => {
    const { points, texCoords, materials: numbers, smoothingGroups: groups } = object;
    const { corners, toLocal } = orient(object);
    const meshes = buildPolygonMeshes(
      {
        points,
        corners,
        sizes: null,
        smoothing: { creaseRadians: groups.some(Boolean) ? Math.PI : 0, groups },
        texCoords: [texCoords && { size: 2, values: texCoords, per: 'point' }],
        materials: numbers,
      },
      builder,
      object.at,
    );
    const drawables = [...meshes].map(([number, mesh]) => {
      const name = object.materialNames[number];
      const state = stateFor(name, object);
      return builder.createNode({ kind: 'drawable', mesh, initialBox: null }, { type: 'Geometry', name, state });
    });
    return { object, drawables, toLocal };
  });
}
