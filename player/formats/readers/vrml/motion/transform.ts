/** Turns the fields of a `Transform` into matrices. */
import { Matrix4, Quaternion, Vector3 } from 'three';
import { type Numbers, numbersOf, type VrmlNode, vec3Of } from '../syntax/tree.ts';

/** Returns one of a list of rotations, each of which is an axis and an angle. One with no axis turns nothing. */
export function rotationAt(numbers: Numbers, index: number): Quaternion {
  const axis = new Vector3().fromArray(numbers, index * 4);
  const radians = numbers[index * 4 + 3] ?? 0;
  return axis.lengthSq() > 0 ? new Quaternion().setFromAxisAngle(axis.normalize(), radians) : new Quaternion();
}

/** These give the values of a `Transform`'s fields at one time. */
export interface Fields {
  vector(field: string): Vector3;
  rotation(field: string): Quaternion;
}

type Pose = readonly [position: Vector3, rotation: Quaternion, scale: Vector3];

/** A factor of a `Transform`'s matrix is a plain pose with no shear, so it can be animated. */
export interface Factor {
  /** These are the fields whose interpolators move it. */
  readonly movedBy: readonly string[];
  poseOf(fields: Fields): Pose;
}

const [ORIGIN, UNTURNED, UNSCALED] = [new Vector3(), new Quaternion(), new Vector3(1, 1, 1)];

/** These go from the outermost factor to the innermost. */
export const FACTORS: readonly Factor[] = [
  {
    movedBy: ['translation', 'rotation'],
    poseOf: ({ vector, rotation }) => [vector('translation').add(vector('center')), rotation('rotation'), UNSCALED],
  },
  {
    movedBy: ['scaleOrientation', 'scale'],
    poseOf: ({ vector, rotation }) => [ORIGIN, rotation('scaleOrientation'), vector('scale')],
  },
  {
    movedBy: ['scaleOrientation'],
    poseOf: ({ rotation }) => [ORIGIN, rotation('scaleOrientation').invert(), UNSCALED],
  },
  { movedBy: [], poseOf: ({ vector }) => [vector('center').negate(), UNTURNED, UNSCALED] },
];

export function storedFields(node: VrmlNode): Fields {
  return {
    vector: (field) => new Vector3(...vec3Of(node, field, field === 'scale' ? [1, 1, 1] : [0, 0, 0])),
    rotation: (field) => rotationAt(numbersOf(node, field), 0),
  };
}

export const matrixOf = (pose: Pose): Matrix4 => new Matrix4().compose(...pose);
