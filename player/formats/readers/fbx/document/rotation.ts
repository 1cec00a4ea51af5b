/** Converts between quaternions and FBX's rotations, which are three angles in degrees. */
import { Euler, type EulerOrder, MathUtils, Quaternion } from 'three';
import type { Vec3 } from '../../../../../schema/show/show.ts';

/** These are the values of `RotationOrder`. three.js names each order backwards, so FBX's XYZ is its ZYX. */
const ORDERS: readonly EulerOrder[] = ['ZYX', 'YZX', 'XZY', 'ZXY', 'YXZ', 'XYZ'];

export function quaternionOf([x, y, z]: Vec3, order = 0): Quaternion {
  if (x === 0 && y === 0 && z === 0) return new Quaternion();
  const { DEG2RAD } = MathUtils;
  return new Quaternion().setFromEuler(new Euler(x * DEG2RAD, y * DEG2RAD, z * DEG2RAD, ORDERS[order] ?? 'ZYX'));
}

export function anglesOf(quaternion: Quaternion, order: number): Vec3 {
  const { x, y, z } = new Euler().setFromQuaternion(quaternion, ORDERS[order] ?? 'ZYX');
  return [x * MathUtils.RAD2DEG, y * MathUtils.RAD2DEG, z * MathUtils.RAD2DEG];
}
