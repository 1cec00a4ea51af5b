/**
 * Helpers for the show's world space. It is Z-up and in metres, with the eye at the origin looking along +Y at the
 * slide.
 */

import { MathUtils, Matrix4, Quaternion, Vector3 } from 'three';
import type { AxisAngle, Direction, Placement, Vec3 } from '../../schema/show/show.ts';
import type { Size } from '../../schema/show/size.ts';
import type { SlideGeometry } from '../protocol/session.ts';

/** The matrix from the world to eye space before the viewer has moved. Eye space looks down −Z with +Y up. */
export const HOME_VIEW: Readonly<Matrix4> = new Matrix4().set(1, 0, 0, 0, 0, 0, 1, 0, 0, -1, 0, 0, 0, 0, 0, 1);

/** Converts slide coordinates to the world. x and y run from 0 to 1, and z from 0 at the slide to 1 at the eye. */
export function slidePoint({ width, height, distance }: SlideGeometry, [x, y, z]: Vec3): Vector3 {
  return new Vector3((x - 0.5) * width, distance, (y - 0.5) * height).multiplyScalar(1 - z);
}

export function worldPoint(slide: SlideGeometry, frame: Placement['frame'], position: Vec3): Vector3 {
  return frame === 'slide' ? slidePoint(slide, position) : new Vector3(...position);
}

export function quaternionOf([degrees, x, y, z]: AxisAngle): Quaternion {
  const axis = new Vector3(x, y, z);
  if (axis.lengthSq() === 0) return new Quaternion();
  return new Quaternion().setFromAxisAngle(axis.normalize(), MathUtils.degToRad(degrees % 360));
}

/** Returns the turn that shows a model as it is seen from a direction. */
export function turnFor([azimuth, elevation]: Direction): Quaternion {
  return quaternionOf([elevation, 1, 0, 0]).multiply(quaternionOf([-azimuth, 0, 0, 1]));
}

export function translation(to: Vector3): Matrix4 {
  return new Matrix4().makeTranslation(to);
}

/** Returns `transform` applied about `pivot` rather than about the origin. */
export function aboutPivot(pivot: Vector3, transform: Matrix4): Matrix4 {
  return translation(pivot).multiply(transform).multiply(translation(pivot.clone().negate()));
}

/** Returns the slide coordinates of the middle of an area that is measured in heights of the slide, from its top left. */
export function centerOfArea(slide: SlideGeometry, area: Size & { readonly x: number; readonly y: number }): Vec3 {
  return [((area.x + area.width / 2) * slide.height) / slide.width, 1 - area.y - area.height / 2, 0];
}
