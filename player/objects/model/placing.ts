/** Turns a model's placement into the matrix that puts it on the slide, and back. */
import { Matrix4, type Sphere, Vector3 } from 'three';
import type { Placement } from '../../../schema/show/show.ts';
import { placementFromView } from '../../camera/placement-from-view.ts';
import {
  aboutPivot,
  centerOfArea,
  HOME_VIEW,
  quaternionOf,
  slidePoint,
  translation,
  turnFor,
} from '../../camera/space.ts';
import type { Place } from '../../layout/parts.ts';
import { FITTED_RADIUS } from '../../layout/type-scale.ts';
import type { SlideGeometry } from '../../protocol/session.ts';

/**
 * Returns the `position` and `scale` that give the model's sphere the diameter of its place's shorter side. Perspective
 * makes a sphere look wider than that, most of all at the slide's side, so a layout's sphere is made just small enough
 * not to be seen outside its place.
 */
export function placedIn(placement: Placement, { area }: Place, slide: SlideGeometry): Placement {
  const position = centerOfArea(slide, area);
  const center = slidePoint(slide, position);
  const seenWithin = (side: number, offset: number): number =>
    placement.box
      ? side / 2
      : (side / 2) * Math.cos(Math.atan((Math.abs(offset) + (side / 2) * slide.height) / slide.distance));
  const scale = Math.min(seenWithin(area.width, center.x), seenWithin(area.height, center.z)) / FITTED_RADIUS;
  return { ...placement, position, scale: [scale, scale, scale] };
}

export function modelRest(
  { frame, position, scale, rotate }: Placement,
  sphere: Sphere,
  slide: SlideGeometry,
): Matrix4 {
  if (frame === 'model') {
    const eye = new Matrix4().makeRotationFromQuaternion(quaternionOf(rotate)).setPosition(...position);
    return new Matrix4().makeScale(...scale).multiply(eye.invert());
  }
  const fit = sphere.radius > 0 ? (FITTED_RADIUS * slide.height * (1 - position[2])) / sphere.radius : 1;
  return new Matrix4()
    .compose(slidePoint(slide, position), quaternionOf(rotate), new Vector3(...scale).multiplyScalar(fit))
    .multiply(translation(sphere.center.clone().negate()));
}

/** Converts the placement of the sphere `fitted`, with its `seenFrom`, to that of the sphere by which `scale` goes. */
export function byNumber(placement: Placement, fitted: Sphere, usual: Sphere, slide: SlideGeometry): Placement {
  const rest = modelRest(placement, fitted, slide);
  const center = fitted.center.clone().applyMatrix4(rest);
  const turn = new Matrix4().makeRotationFromQuaternion(turnFor(placement.seenFrom ?? [0, 0]));
  const move = aboutPivot(center, turn).multiply(translation(usual.center.clone().applyMatrix4(rest).sub(center)));
  const scale = new Vector3(...placement.scale).multiplyScalar(usual.radius / fitted.radius || 1).toArray();
  return { ...placement, ...placementFromView({ ...placement, scale }, HOME_VIEW.clone().multiply(move), slide) };
}
