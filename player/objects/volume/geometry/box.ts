/** Works out the box around a volume's voxels. A tilted or mirrored scan is drawn through a matrix, and is not resampled. */
import { Box3, Matrix4, Vector3 } from 'three';
import type { Triple, VoxelGrid } from '../../../formats/volume/description.ts';

/** Says where the voxels lie. The box has the axes of the patient, and is just large enough for all the voxels. */
export interface VolumeBox {
  /** The longest of these sides is 1. */
  readonly sides: Triple;
  /** These are the box's lowest corner and its longest side in the file's own coordinates, which a hull shares. */
  readonly corner: Triple;
  readonly length: number;
  /** This takes fractions of the box to texture coordinates. */
  readonly toTexture: Readonly<Matrix4>;
}

export function boxOf(size: Triple, grid: VoxelGrid | null): VolumeBox {
  const fromTexture = new Matrix4();
  if (grid) {
    const [across, down, up] = grid.steps.map((step) => new Vector3(...step)) as [Vector3, Vector3, Vector3];
    const corner = new Vector3(...grid.origin).addScaledVector(across.clone().add(down).add(up), -0.5);
    fromTexture
      .makeBasis(across, down, up)
      .scale(new Vector3(...size))
      .setPosition(corner);
  }
  const box = new Box3(new Vector3(), new Vector3(1, 1, 1)).applyMatrix4(fromTexture);
  const sides = box.getSize(new Vector3());
  const length = Math.max(sides.x, sides.y, sides.z);
  const toTexture = fromTexture.invert().multiply(new Matrix4().makeScale(...sides.toArray()).setPosition(box.min));
  return {
    sides: sides.divideScalar(length).toArray(),
    corner: box.min.toArray(),
    length,
    toTexture,
  };
}
