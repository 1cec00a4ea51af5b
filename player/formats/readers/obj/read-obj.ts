/**
 * Reads Wavefront OBJ into the tree that OpenSceneGraph would build, with one leaf for each pair of name and material.
 * The model is rotated from Y up to Z up, unless the options say `noRotation`.
 */
import type { FloatList } from '../../geometry/growable-array.ts';
import type { Mesh, ModelNode } from '../../model/description.ts';
import type { StreamingReader } from '../../model/reader.ts';
import { type State, type StateSet, settingsOf } from '../../model/state.ts';
import { normalizeColors, shownColors } from './colors.ts';
import { readMaterials } from './libraries.ts';
import { batchesOfLines } from './lines.ts';
import { stateOf } from './materials.ts';
import { meshesOfCloud, meshesOfPart } from './meshes.ts';
import { parseObj } from './parse.ts';

const UNLIT: StateSet = { settings: settingsOf<State>({ lighting: false }), units: [] };

/** The vertices themselves are turned, as in OpenSceneGraph, so that the tree has no transform. */
function turnYToZ({ values, length }: FloatList): void {
  for (let at = 0; at < length; at += 3) {
    const y = values[at + 1] as number;
    values[at + 1] = 0 - (values[at + 2] as number);
    values[at + 2] = y;
  }
}

export const readObj: StreamingReader = async (bytes, { builder, options }) => {
  const file = await parseObj(batchesOfLines(bytes), bytes.length, builder);
  if (!/\bnoRotation\b/.test(options)) for (const list of [file.positions, file.normals]) turnYToZ(list);
  normalizeColors(file, builder);
  const materials = await readMaterials(file, builder);
  const states = new Map<string, StateSet>();

  function leafOf(name: string, materialName: string, meshes: readonly Mesh[]): ModelNode {
    const material = materials.get(materialName);
    const children = meshes.map((mesh) => {
      const colors = shownColors(mesh.colors, material);
      const key = `${colors !== null} ${mesh.normals !== null} ${materialName}`;
      if (material && !states.has(key)) states.set(key, stateOf(material, colors !== null, mesh.normals !== null));
      return builder.createNode(
        { kind: 'drawable', mesh: { ...mesh, colors }, initialBox: null },
        { type: 'Geometry', name: materialName, state: states.get(key) ?? (mesh.normals ? null : UNLIT) },
      );
    });
    return builder.createNode({ kind: 'leaf' }, { type: 'Geode', name, children });
  }

  const scratch = new Int32Array(Math.max(file.positions.length / 3, file.vertices.count));
  const children = file.isCloud
    ? [leafOf('', '', meshesOfCloud(file, builder))]
    : file.parts.map((part) => leafOf(part.name, part.material, meshesOfPart(part, file, scratch, builder)));
  return [builder.createNode({ kind: 'group' }, { type: 'Group', children })];
};
