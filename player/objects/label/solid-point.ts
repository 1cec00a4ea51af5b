/** What the pins of models and volumes share. */
import { MathUtils, type Matrix4, Ray, type Sphere, Vector3 } from 'three';
import type { Home } from '../../layout/labels.ts';
import type { SlideGeometry } from '../../protocol/session.ts';
import type { ClipWindow } from '../model/parts/clip-window.ts';
import { onSlide } from './pin.ts';

/** Labels stand at this share of the object's radius from its centre. An object seldom fills its sphere. */
const COLUMN_RADIUS = 0.98;
/** Whether a point is hidden is judged from the eye and from this many places around it, this many radians away. */
const [SIDE_RAYS, RAY_SPREAD] = [6, 0.06];
/** A label fades out over this distance, as a fraction of the object's radius. */
export const FADE_REACH = 0.04;

/**
 * Returns how hidden a point is, from 0 to 1. Several rays make the answer change gradually, and keep a spoke or a blade
 * that passes in front from making the label flicker.
 */
export function hiddenShare(
  point: Vector3,
  eye: Vector3,
  slack: number,
  blocks: (ray: Ray, reach: number) => number,
): number {
  const toEye = eye.clone().sub(point);
  const side = new Vector3(toEye.y - toEye.z, toEye.z - toEye.x, toEye.x - toEye.y).setLength(
    toEye.length() * RAY_SPREAD,
  );
  const axis = toEye.clone().normalize();
  const origins = Array.from({ length: SIDE_RAYS }, (_, index) =>
    side
      .clone()
      .applyAxisAngle(axis, (2 * Math.PI * index) / SIDE_RAYS)
      .add(eye),
  );
  const blocked = [eye, ...origins].map((origin) =>
    blocks(new Ray(origin, point.clone().sub(origin).normalize()), origin.distanceTo(point) - slack),
  );
  return MathUtils.smoothstep(blocked.reduce((sum, each) => sum + each) / blocked.length, 0.3, 0.9);
}

/** Returns where a point of the object is seen, and where the labels stand beside the object's sphere. */
export function placeOnSolid(
  sphere: Sphere,
  toEye: Matrix4,
  point: Vector3,
  slide: SlideGeometry,
): Home & { readonly depth: number } {
  const { center, radius } = sphere.clone().applyMatrix4(toEye);
  const edgeAt = (sign: number): number =>
    onSlide(center.clone().setX(center.x + sign * radius * COLUMN_RADIUS), slide).x;
  // An eye that is inside the object sees no outline to stand beside, so the labels keep to the slide's sides.
  const isOutside = -center.z > radius;
  return {
    ...onSlide(point.clone().applyMatrix4(toEye), slide),
    edges: isOutside ? { left: edgeAt(-1), right: edgeAt(1) } : { left: 0, right: slide.width / slide.height },
  };
}

/** Returns a number that falls from 1 to 0 as a point of the object leaves the window to which a zoom has cut it. */
export function shareInWindow(window: ClipWindow, point: Vector3, toEye: Matrix4, radius: number): number {
  const margin = window.marginOf(new Ray(new Vector3(), point.clone().applyMatrix4(toEye).normalize()));
  return MathUtils.smoothstep(margin / toEye.getMaxScaleOnAxis(), -FADE_REACH * radius, 0);
}
