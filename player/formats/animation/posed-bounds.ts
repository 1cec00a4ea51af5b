/**
 * Measures a model that has skins, morph targets or clips. Those can take the vertices far from where the file stores
 * them.
 */
import { Matrix4, Sphere, Vector3 } from 'three';
import { numbersInSystem } from '../geometry/particles.ts';
import { sphereOf } from '../model/bounds.ts';
import type { BoundingSphere, Clip, Mesh, ModelNode, MorphTarget } from '../model/description.ts';
import type { ModelBuilder } from '../model/model-builder.ts';
import { deform, deformableCopy, isDeformed } from './deform.ts';
import { Poser } from './pose.ts';

/** A clip is measured at this many moments. */
const SAMPLE_COUNT = 12;
/** A pose counts as near the stored one if it stays within this many of that one's radii from its centre. */
const NEAR_RADII = 1.75;

/** Returns the tree with the boxes and spheres that it has at one moment. `onDeform` is told of each posed mesh's size. */
function posed(root: ModelNode, poser: Poser, seconds: number, onDeform?: (numbers: number) => void): ModelNode {
  const joints = new Map<number, Matrix4>();
  const firstUses = new Map<Mesh, Matrix4>();

  function moved(node: ModelNode): ModelNode {
    if (node.kind !== 'transform' || !poser.animates(node.id)) return node;
    return { ...node, matrix: poser.matrixAt(node.id, seconds)?.toArray() ?? node.matrix };
  }
  const matrixBelow = (node: ModelNode, above: Matrix4): Matrix4 =>
    node.kind === 'transform' ? new Matrix4().fromArray(node.matrix).premultiply(above) : above;

  function findJoints(node: ModelNode, above: Matrix4): void {
    const matrix = matrixBelow(moved(node), above);
    if (node.kind === 'transform' && node.id !== undefined && !joints.has(node.id)) joints.set(node.id, matrix);
    for (const child of node.children) findJoints(child, matrix);
  }

  function measured(stored: ModelNode, above: Matrix4): ModelNode {
    const node = moved(stored);
    const matrix = matrixBelow(node, above);
    if (node.kind === 'drawable' && node.mesh?.particles) onDeform?.(numbersInSystem(node.mesh.particles));
    if (node.kind === 'drawable' && node.mesh && isDeformed(node.mesh)) {
      const { mesh } = node;
      onDeform?.(mesh.positions.values.length);
      if (!firstUses.has(mesh)) firstUses.set(mesh, matrix);
      const pose = {
        matrix: firstUses.get(mesh) ?? matrix,
        jointMatrix: (id: number) => joints.get(id),
        weightOf: ({ id, weight }: MorphTarget) => poser.weightAt(id, seconds) ?? weight,
      };
      const deformed = { ...node, mesh: { ...mesh, box: deform(mesh, pose, deformableCopy(mesh)) } };
      return { ...deformed, sphere: sphereOf(deformed, [], null) };
    }
    const children = node.children.map((child) => measured(child, matrix));
    if (node === stored && children.every((child, index) => child === node.children[index])) return node;
    return { ...node, children, sphere: sphereOf(node, children, null) };
  }

  findJoints(root, new Matrix4());
  return measured(root, new Matrix4());
}

/** Returns the tree with the boxes and spheres that it has in the pose that its nodes store. */
export function withRestBounds(root: ModelNode, builder: ModelBuilder): ModelNode {
  // Each use of a mesh gets its own copy of the vertices when it is drawn.
  return posed(root, new Poser([]), 0, (numbers) => builder.reserve(2 * numbers));
}

/**
 * Returns the sphere by which a model is fitted to its slide. That is `rest`, unless the clip never comes near it, as
 * happens when an exporter stores the pose in other axes or units than the motion. It is then the one around the motion.
 */
export function sphereToFit(root: ModelNode, rest: BoundingSphere, clip: Clip | undefined): BoundingSphere {
  if (!clip) return rest;
  const [poser, all] = [new Poser([clip]), new Sphere()];
  for (let sample = 0; sample < SAMPLE_COUNT; sample++) {
    // The clip's very end is its start again, so the last sample is taken just before.
    const { sphere } = posed(root, poser, (0.999 * clip.seconds * sample) / (SAMPLE_COUNT - 1));
    if (!sphere) continue;
    const own = new Sphere(new Vector3(...sphere.center), sphere.radius);
    if (own.center.distanceTo(new Vector3(...rest.center)) + own.radius <= NEAR_RADII * rest.radius) return rest;
    all.union(own);
  }
  const isUsable = all.radius > 0 && Number.isFinite(all.radius + all.center.lengthSq());
  return isUsable ? { center: all.center.toArray(), radius: all.radius } : rest;
}
