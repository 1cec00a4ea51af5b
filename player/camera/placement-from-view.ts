/** Converts the current view into placement attributes that an author can paste into a show. */
import { MathUtils, Matrix4, Quaternion, Vector3 } from 'three';
import type { Placement } from '../../schema/show/show.ts';
import type { SlideGeometry } from '../protocol/session.ts';
import { HOME_VIEW, quaternionOf, slidePoint } from './space.ts';

type Pose = Pick<Placement, 'position' | 'rotate' | 'scale'>;

export function axisAngleOf(rotation: Quaternion): Placement['rotate'] {
  const sign = rotation.w < 0 ? -1 : 1;
  const axis = new Vector3(rotation.x, rotation.y, rotation.z).multiplyScalar(sign);
  const radians = 2 * Math.atan2(axis.length(), rotation.w * sign);
  return radians < 1e-7 ? [0, 0, 0, 1] : [MathUtils.radToDeg(radians), ...axis.normalize().toArray()];
}

/**
 * Returns the position, rotation and scale that make a model look the same from the home view as it does through
 * `view`, a matrix from the world to eye space. Returns null if a model in slide coordinates has its centre behind the
 * eye, which no `position` can express.
 */
export function placementFromView(
  { frame, position, rotate, scale }: Placement,
  view: Matrix4,
  slide: SlideGeometry,
): Pose | null {
  const move = HOME_VIEW.clone().invert().multiply(view);
  if (frame === 'model') {
    const size = new Matrix4().makeScale(...scale);
    const eye = new Matrix4().makeRotationFromQuaternion(quaternionOf(rotate)).setPosition(...position);
    const [eyePosition, rotation] = [new Vector3(), new Quaternion()];
    eye
      .multiply(size.clone().invert())
      .multiply(move.invert())
      .multiply(size)
      .decompose(eyePosition, rotation, new Vector3());
    return { position: eyePosition.toArray(), rotate: axisAngleOf(rotation), scale };
  }
  const center = slidePoint(slide, position).applyMatrix4(move);
  const depth = center.y / slide.distance;
  if (depth <= 0) return null;
  return {
    position: [center.x / depth / slide.width + 0.5, center.z / depth / slide.height + 0.5, 1 - depth],
    rotate: axisAngleOf(new Quaternion().setFromRotationMatrix(move).multiply(quaternionOf(rotate))),
    scale: new Vector3(...scale).multiplyScalar((1 - position[2]) / depth).toArray(),
  };
}

/**
 * Rounds to four decimals, but keeps four significant digits, because a model in millimetres has a very small scale.
 */
function rounded(value: number): number {
  const isSmall = Math.abs(value) < 0.1 && Math.abs(value) > 1e-9;
  return Number(isSmall ? value.toPrecision(4) : value.toFixed(4));
}

/** Formats numbers as the value of an attribute. */
export function format(...values: readonly number[]): string {
  return values.map(rounded).join(' ');
}

/** Formats a pose as XML attributes. */
export function attributesOf({ position, rotate, scale: [x, y, z] }: Pose): string {
  const size =
    x === y && y === z
      ? `scale="${format(x)}"`
      : `scale_x="${format(x)}" scale_y="${format(y)}" scale_z="${format(z)}"`;
  return `position="${format(...position)}" rotate="${format(...rotate)}" ${size}`;
}
