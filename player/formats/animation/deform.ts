/**
 * Applies a mesh's morph targets and skin. This runs on the CPU, so that picking, regions and every kind of shading see
 * the vertices where they are drawn.
 */
import { Box3, Matrix4, Vector3 } from 'three';
import type { BoundingBox, Mesh, MorphTarget, Skin } from '../model/description.ts';

export interface MeshPose {
  /**
   * This is the matrix of the mesh's own node. It and the joints' matrices lead to the model's coordinates. If a skeleton
   * and its mesh are used several times, they are all those of the first use.
   */
  readonly matrix: Matrix4;
  jointMatrix(id: number): Matrix4 | undefined;
  weightOf(target: MorphTarget): number;
}

export const isDeformed = ({ skin, morphs }: Mesh): boolean => Boolean(skin ?? morphs);

/** Returns a copy of the mesh whose positions and normals `deform` may overwrite. */
export function deformableCopy(mesh: Mesh): Mesh {
  const { positions, normals } = mesh;
  return {
    ...mesh,
    positions: { ...positions, values: positions.values.slice() },
    normals: normals && { ...normals, values: normals.values.slice() },
  };
}

function addScaled(values: Float32Array | undefined, offsets: Float32Array | undefined, weight: number): void {
  if (!values || !offsets || weight === 0) return;
  for (let at = 0; at < values.length; at++) values[at] = (values[at] as number) + (offsets[at] as number) * weight;
}

/** Returns 16 numbers for each joint, which take a stored vertex to its place. Both are relative to the mesh's origin. */
function jointMatrices({ joints }: Skin, { origin }: Mesh, pose: MeshPose): Float64Array {
  const fromOrigin = new Matrix4().makeTranslation(...origin);
  const toMesh = pose.matrix.clone().multiply(fromOrigin).invert();
  const matrices = new Float64Array(joints.length * 16);
  for (const [index, { id, inverseBind }] of joints.entries()) {
    const joint = pose.jointMatrix(id);
    const matrix = joint
      ? new Matrix4().fromArray(inverseBind).premultiply(joint).premultiply(toMesh).multiply(fromOrigin)
      : new Matrix4();
    matrices.set(matrix.elements, index * 16);
  }
  return matrices;
}

/** Multiplies the vector at `at` by `matrix`, in place. `w` is 1 for a position and 0 for a direction. */
function transform(values: Float32Array, at: number, matrix: Float64Array, w: number, scale: number): void {
  const [x, y, z] = [values[at] as number, values[at + 1] as number, values[at + 2] as number];
  for (let row = 0; row < 3; row++) {
    const turned = (matrix[row] as number) * x + (matrix[row + 4] as number) * y + (matrix[row + 8] as number) * z;
    values[at + row] = (turned + (matrix[row + 12] as number) * w) * scale;
  }
}

function applySkin({ numbers, weights }: Skin, matrices: Float64Array, { positions, normals }: Mesh): void {
  const blended = new Float64Array(16);
  for (let vertex = 0; vertex < positions.values.length / 3; vertex++) {
    blended.fill(0);
    let total = 0;
    for (let slot = vertex * weights.size; slot < (vertex + 1) * weights.size; slot++) {
      const weight = weights.values[slot] as number;
      if (weight === 0) continue;
      const from = (numbers.values[slot] as number) * 16;
      for (let at = 0; at < 15; at++) blended[at] = (blended[at] as number) + (matrices[from + at] as number) * weight;
      total += weight;
    }
    if (total === 0) continue;
    transform(positions.values, vertex * 3, blended, 1, 1 / total);
    if (normals) transform(normals.values, vertex * 3, blended, 0, 1 / total);
  }
}

/**
 * Writes the posed vertices of `stored` to `posed`, which comes from `deformableCopy`. Returns the box around them, in
 * the node's coordinates.
 */
export function deform(stored: Mesh, pose: MeshPose, posed: Mesh): BoundingBox {
  posed.positions.values.set(stored.positions.values);
  posed.normals?.values.set(stored.normals?.values ?? []);
  for (const target of stored.morphs ?? []) {
    const weight = pose.weightOf(target);
    addScaled(posed.positions.values, target.positions.values, weight);
    addScaled(posed.normals?.values, target.normals?.values, weight);
  }
  if (stored.skin) applySkin(stored.skin, jointMatrices(stored.skin, stored, pose), posed);
  const { min, max } = new Box3().setFromArray(posed.positions.values).translate(new Vector3(...stored.origin));
  return { min: min.toArray(), max: max.toArray() };
}
