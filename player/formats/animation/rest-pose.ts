/**
 * Measures a model whose meshes have skins or morph targets. Those can take the vertices far from where the file stores
 * them, even before any clip plays.
 */
import { Matrix4 } from 'three';
import { sphereOf } from '../model/bounds.ts';
import type { ModelNode, MorphTarget } from '../model/description.ts';
import type { ModelBuilder } from '../model/model-builder.ts';
import { deform, deformableCopy, isDeformed } from './deform.ts';

const matrixBelow = (node: ModelNode, above: Matrix4): Matrix4 =>
  node.kind === 'transform' ? new Matrix4().fromArray(node.matrix).premultiply(above) : above;

/** Returns the tree with the boxes and spheres that it has in the pose that its nodes store. */
export function withRestBounds(root: ModelNode, builder: ModelBuilder): ModelNode {
  const joints = new Map<number, Matrix4>();

  function findJoints(node: ModelNode, above: Matrix4): void {
    const matrix = matrixBelow(node, above);
    if (node.kind === 'transform' && node.id !== undefined && !joints.has(node.id)) joints.set(node.id, matrix);
    for (const child of node.children) findJoints(child, matrix);
  }

  function measured(node: ModelNode, above: Matrix4): ModelNode {
    const matrix = matrixBelow(node, above);
    if (node.kind === 'drawable' && node.mesh && isDeformed(node.mesh)) {
      const { mesh } = node;
      // Each use of the mesh gets its own copy of the vertices when it is drawn.
      builder.reserve(2 * mesh.positions.values.length);
      const pose = {
        matrix,
        jointMatrix: (id: number) => joints.get(id),
        weightOf: ({ weight }: MorphTarget) => weight,
      };
      const posed = { ...node, mesh: { ...mesh, box: deform(mesh, pose, deformableCopy(mesh)) } };
      return { ...posed, sphere: sphereOf(posed, [], null) };
    }
    const children = node.children.map((child) => measured(child, matrix));
    if (children.every((child, index) => child === node.children[index])) return node;
    return { ...node, children, sphere: sphereOf(node, children, null) };
  }

  findJoints(root, new Matrix4());
  return measured(root, new Matrix4());
}
