import { Box3, Matrix4, Sphere, Vector3 } from 'three';
import type { BoundingSphere, Mesh, ModelNode } from '../../model/description.ts';

/** After this many vertices, counting each use of a shared mesh, only the corners of the meshes' boxes are measured. */
const MAX_MEASURED_VERTICES = 20_000_000;

/**
 * Returns the sphere around the one box that holds all the nodes' vertices. With it, a 3MF file has the same size on its
 * slide as an STL file of the same things, however they are grouped.
 */
export function sphereAroundAll(nodes: readonly ModelNode[]): BoundingSphere | undefined {
  const [box, point] = [new Box3(), new Vector3()];
  let measured = 0;

  function addMesh({ box: own, origin, positions: { values } }: Mesh, matrix: Matrix4): void {
    measured += values.length / 3;
    if (measured > MAX_MEASURED_VERTICES) {
      box.union(new Box3(new Vector3(...own.min), new Vector3(...own.max)).applyMatrix4(matrix));
      return;
    }
    const whole = new Matrix4().makeTranslation(...origin).premultiply(matrix);
    for (let at = 0; at < values.length; at += 3) box.expandByPoint(point.fromArray(values, at).applyMatrix4(whole));
  }

  function addNode(node: ModelNode, above: Matrix4): void {
    if (node.kind === 'drawable' && node.mesh) addMesh(node.mesh, above);
    const matrix = node.kind === 'transform' ? new Matrix4().fromArray(node.matrix).premultiply(above) : above;
    for (const child of node.children) addNode(child, matrix);
  }

  for (const node of nodes) addNode(node, new Matrix4());
  const { center, radius } = box.getBoundingSphere(new Sphere());
  return radius >= 0 && Number.isFinite(radius + center.lengthSq()) ? { center: center.toArray(), radius } : undefined;
}
