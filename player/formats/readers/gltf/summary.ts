/**
 * Reads a glTF file's node tree with bounding boxes in place of its meshes, which is enough to check and describe the
 * model. The page draws glTF through three.js's own loader instead.
 */
import { Matrix4, Quaternion, Vector3 } from 'three';
import type { Vec3 } from '../../../../schema/show/show.ts';
import { Y_TO_Z } from '../../model/defaults.ts';
import type { ModelNode } from '../../model/description.ts';
import { FILE_START } from '../../model/model-builder.ts';
import type { Reader } from '../../model/reader.ts';
import { gltfJsonOf } from './json.ts';
import { fileOfUri } from './uri.ts';

const TRIANGLES = 4;

const vec3Of = ([x = 0, y = 0, z = 0]: readonly number[]): Vec3 => [x, y, z];

export const readGltfSummary: Reader = async (bytes, { builder }) => {
  const json = gltfJsonOf(bytes, builder);
  for (const name of (json.buffers ?? []).flatMap(({ uri }) => fileOfUri(uri) ?? []))
    await builder.include(name, FILE_START, 'buffer', () => null);
  for (const name of (json.images ?? []).flatMap(({ uri }) => fileOfUri(uri) ?? []))
    if (!name.endsWith('.ktx2')) builder.addPicture(name, FILE_START);

  function nodeOf(index: number, depth: number): ModelNode {
    builder.checkNesting(depth);
    const {
      name,
      mesh = -1,
      children = [],
      matrix,
      translation = [],
      rotation = [],
      scale = [1, 1, 1],
    } = json.nodes?.[index] ?? {};
    const drawables = (json.meshes?.[mesh]?.primitives ?? []).map(({ attributes, indices, mode = TRIANGLES }) => {
      const { min, max, count: vertices = 0 } = json.accessors?.[attributes.POSITION ?? -1] ?? {};
      const corners = json.accessors?.[indices ?? -1]?.count ?? vertices;
      const counts = { vertices, triangles: mode < TRIANGLES ? 0 : mode === TRIANGLES ? corners / 3 : corners - 2 };
      return builder.createNode(
        {
          kind: 'drawable',
          mesh: null,
          initialBox: min && max ? { min: vec3Of(min), max: vec3Of(max) } : null,
          counts,
        },
        { type: 'Mesh', name: json.meshes?.[mesh]?.name },
      );
    });
    const posed = new Matrix4().compose(
      new Vector3(...translation),
      new Quaternion(...rotation),
      new Vector3(...scale),
    );
    const inner = children.map((child) => nodeOf(child, depth + 1));
    return builder.createNode(
      { kind: 'transform', matrix: matrix ?? posed.toArray(), absolute: false },
      { type: 'Node', name, children: [...drawables, ...inner] },
    );
  }
  const scene = json.scenes?.[json.scene ?? 0];
  for (const { name = '', samplers = [] } of json.animations ?? []) {
    const endOf = ({ input = -1 }: (typeof samplers)[number]): number => json.accessors?.[input]?.max?.[0] ?? 0;
    builder.addClip({ name, seconds: samplers.reduce((end, each) => Math.max(end, endOf(each)), 0), channels: [] });
  }
  const children = (scene?.nodes ?? []).map((index) => nodeOf(index, 1));
  return [
    builder.createNode(
      { kind: 'transform', matrix: Y_TO_Z, absolute: false },
      { type: 'Scene', name: scene?.name, children },
    ),
  ];
};
