/**
 * Computes bounding spheres as OpenSceneGraph does. They are not the tightest, but they must match, because they decide
 * how large a model is on its slide.
 */
import { Box3, Matrix4, Quaternion, Sphere, Vector3 } from 'three';
import type { BoundingSphere, ModelNode, NodeDetail, Pose } from './description.ts';

export function sphereFrom(bounds: BoundingSphere | null): Sphere {
  return bounds ? new Sphere(new Vector3(...bounds.center), bounds.radius) : new Sphere();
}

export function matrixOfPose({ position, rotation, scale, pivot }: Pose): Matrix4 {
  const turn = new Quaternion(...rotation).normalize();
  return new Matrix4()
    .compose(new Vector3(...position), turn, new Vector3(...scale))
    .multiply(new Matrix4().makeTranslation(new Vector3(...pivot).negate()));
}

function drawableBox({ mesh, initialBox }: NodeDetail & { kind: 'drawable' }): Box3 {
  const box = new Box3();
  for (const part of [mesh?.box, initialBox]) {
    const partBox = part && new Box3(new Vector3(...part.min), new Vector3(...part.max));
    if (partBox && !partBox.isEmpty()) box.union(partBox);
  }
  return box;
}

function boxOfSphere(node: ModelNode): Box3 {
  return sphereFrom(node.sphere).getBoundingBox(new Box3());
}

function boxOf(node: ModelNode): Box3 {
  return node.kind === 'drawable' ? drawableBox(node) : boxOfSphere(node);
}

function boxAround(nodes: readonly ModelNode[], boxOfNode = boxOf): Box3 {
  return nodes.reduce((box, node) => box.union(boxOfNode(node)), new Box3());
}

function groupSphere(children: readonly ModelNode[], boxOfNode = boxOf): Sphere {
  const counted = children.filter((child) => child.sphere && !(child.kind === 'transform' && child.absolute));
  const sphere = new Sphere(boxAround(counted, boxOfNode).getCenter(new Vector3()));
  for (const child of counted) {
    const { center, radius } = sphereFrom(child.sphere);
    sphere.radius = Math.max(sphere.radius, center.distanceTo(sphere.center) + radius);
  }
  return sphere;
}

/**
 * The sphere is centred on the mean of the children's centres, and reaches the farthest corner of their unrotated
 * boxes.
 */
function billboardSphere({ positions }: NodeDetail & { kind: 'billboard' }, children: readonly ModelNode[]): Sphere {
  const boxes = children
    .map((child, index) => boxOf(child).translate(new Vector3(...(positions[index] ?? []))))
    .filter((box) => !box.isEmpty());
  const sphere = new Sphere();
  for (const box of boxes) sphere.center.addScaledVector(box.getCenter(new Vector3()), 1 / boxes.length);
  for (const { min, max } of boxes) {
    const farthest = max.sub(sphere.center).max(min.sub(sphere.center).negate());
    sphere.radius = Math.max(sphere.radius, farthest.length());
  }
  return sphere;
}

function transformed(sphere: Sphere, matrix: Matrix4): Sphere {
  return sphere.isEmpty() ? sphere : sphere.applyMatrix4(matrix);
}

function ownSphere(node: NodeDetail, children: readonly ModelNode[]): Sphere {
  switch (node.kind) {
    case 'group':
    case 'sequence':
      return groupSphere(children);
    case 'leaf':
      return boxAround(children).getBoundingSphere(new Sphere());
    case 'drawable':
      return drawableBox(node).getBoundingSphere(new Sphere());
    case 'transform':
      return transformed(groupSphere(children), new Matrix4().fromArray(node.matrix));
    case 'auto-transform':
      return transformed(groupSphere(children), matrixOfPose(node));
    case 'billboard':
      return billboardSphere(node, children);
    case 'switch':
      return groupSphere(
        children.filter((_, index) => node.shown[index]),
        boxOfSphere,
      );
    case 'lod':
      if (!node.center || node.radius === null) return groupSphere(children);
      return sphereFrom({ center: node.center, radius: node.radius });
    case 'light': {
      const [x, y, z, w] = node.light.position;
      const sphere = groupSphere(children);
      return w === 0 || node.absolute ? sphere : sphere.expandByPoint(new Vector3(x, y, z).divideScalar(w));
    }
  }
}

/**
 * Returns a node's bounding sphere, or null if it is empty or not finite. The result also encloses `initial`, which is
 * the bound that the file states for the node.
 */
export function sphereOf(
  node: NodeDetail,
  children: readonly ModelNode[],
  initial: BoundingSphere | null,
): BoundingSphere | null {
  const { center, radius } = sphereFrom(initial).union(ownSphere(node, children));
  return radius >= 0 && Number.isFinite(radius + center.lengthSq()) ? { center: center.toArray(), radius } : null;
}
