/** Turns the fields of a `Transform` into matrices. */
import { Matrix4, Quaternion, Vector3 } from 'three';
import { type Numbers, numbersOf, type VrmlNode, vec3Of } from '../syntax/tree.ts';

/** Returns one of a list of rotations, each of which is an axis and an angle. One with no axis turns nothing. */
export function rotationAt(numbers: Numbers, index: number): Quaternion {
  const axis = new Vector3().fromArray(numbers, index * 4);
  const radians = numbers[index * 4 + 3] ?? 0;
  return axis.lengthSq() > 0 ? new Quaternion().setFromAxisAngle(axis.normalize(), radians) : new Quaternion();
}

/**
 * Returns the factors of a transform's matrix, from the outermost to the innermost. Only `placement` and `scale` can be
 * animated, and each of those is a plain pose, with no shear.
 */
export function factorsOf(node: VrmlNode): [placement: Matrix4, toAxes: Matrix4, scale: Matrix4, fromAxes: Matrix4] {
  const turn = (field: string): Matrix4 =>
    new Matrix4().makeRotationFromQuaternion(rotationAt(numbersOf(node, field), 0));
  const center = new Vector3(...vec3Of(node, 'center'));
  const toAxes = turn('scaleOrientation');
  return [
    turn('rotation').setPosition(new Vector3(...vec3Of(node, 'translation')).add(center)),
    toAxes,
    new Matrix4().makeScale(...vec3Of(node, 'scale', [1, 1, 1])),
    toAxes.clone().transpose().multiply(new Matrix4().makeTranslation(center.negate())),
  ];
}
