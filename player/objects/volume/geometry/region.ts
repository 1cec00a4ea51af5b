/** Works out the matrices between a volume's region, its box and its texture. */
import { Box3, Matrix4, Quaternion, Sphere, Vector3 } from 'three';
import type { Box, Quaternion as Turn, Vec3 } from '../../../../schema/show/show.ts';
import type { VolumeBox } from './box.ts';

export const UNIT_CUBE: Readonly<Box3> = new Box3(new Vector3(), new Vector3(1, 1, 1));
/** A region that has no thickness, such as a single slice, is given this much. */
const THINNEST = 1e-4;

/** Returns the matrix that takes the unit cube to the region, in the coordinates of a box with these sides. */
export function regionMatrix(region: Box, sides: Vec3, turn: Turn = [0, 0, 0, 1]): Matrix4 {
  const [from, to] = [0, 3].map((start) => new Vector3().fromArray(region, start).multiply(new Vector3(...sides))) as [
    Vector3,
    Vector3,
  ];
  const size = from.clone().max(to).sub(from.clone().min(to)).max(new Vector3().setScalar(THINNEST));
  return new Matrix4()
    .compose(from.lerp(to, 0.5), new Quaternion(...turn), size)
    .multiply(new Matrix4().makeTranslation(-0.5, -0.5, -0.5));
}

export function sphereAround(regionToBox: Matrix4): Sphere {
  const center = new Vector3(0.5, 0.5, 0.5).applyMatrix4(regionToBox);
  return new Sphere(center, new Vector3().applyMatrix4(regionToBox).distanceTo(center));
}

/** Returns the matrix from the box's coordinates to fractions of the voxels. As in Present3D, a negative scale mirrors only the voxels. */
export function fractionsMatrix({ sides }: VolumeBox, scale: Vec3): Matrix4 {
  const signs = new Vector3(...scale.map((factor) => (factor < 0 ? -1 : 1)));
  const corner = new Vector3(1, 1, 1).sub(signs).divideScalar(2);
  return new Matrix4().compose(corner, new Quaternion(), signs.divide(new Vector3(...sides)));
}
