/**
 * Works out where an object is at any time, from its spin, path, `hud` and `billboard`. The matrices are multiplied in
 * double precision, so that even a model the size of a planet does not jitter.
 */
import { Matrix4, Quaternion, Vector3 } from 'three';
import type { Placement, Timing } from '../../schema/show/show.ts';
import { aboutPivot, HOME_VIEW, quaternionOf, slidePoint, translation } from '../camera/space.ts';
import type { SlideGeometry } from '../protocol/session.ts';
import { easeOf } from '../timeline/tracks/easing.ts';
import { hasSettled } from '../timeline/tracks/track.ts';
import type { ObjectContent, Shape } from './object-content.ts';
import { type Path, poseAt, rolling, type ToWorld } from './path-pose.ts';

export interface Motion {
  /** Returns the matrix from the content's own coordinates to eye space. `view` goes from the world to eye space. */
  at(seconds: number, view: Matrix4): Matrix4;
  /** The time until the path's last key frame, or 0 without a path. */
  readonly lengthSeconds: number;
  hasSettled(seconds: number): boolean;
}

/** In Present3D, a spinning object has already spun for this long when it first shows. */
const SPIN_HEAD_START_SECONDS = 1;
/** With `animation_name="wheel"`, the radius of the wheel is this fraction of the model's bounding radius. */
const WHEEL_RADIUS = Math.SQRT1_2;

/**
 * Replaces the rotation in `toEye` with one about the world point `anchor` that faces the eye, or with `parallel` the
 * screen.
 */
function facingEye(toEye: Matrix4, anchor: Vector3, parallel: boolean): Matrix4 {
  const place = anchor.clone().applyMatrix4(toEye);
  const towards = parallel ? new Vector3(0, 0, -1) : place;
  return new Matrix4()
    .lookAt(new Vector3(), towards, new Vector3(0, 1, 0))
    .scale(new Vector3().setScalar(toEye.getMaxScaleOnAxis()))
    .setPosition(place)
    .multiply(HOME_VIEW)
    .multiply(translation(anchor.clone().negate()));
}

export function motionOf(
  placement: Placement,
  shape: Shape,
  content: ObjectContent,
  file: Path | null,
  slide: SlideGeometry,
): Motion {
  const { frame, spin, hud, billboard, path: named, seenFrom } = placement;
  const sphere = content.sphere.clone().applyMatrix4(content.rest);
  const position = content.position ?? placement.position;
  const toWorld: ToWorld = (place) =>
    frame === 'slide'
      ? slidePoint(slide, [position[0] + place.x, position[1] + place.y, position[2] + place.z])
      : place;
  const path = file && named?.wheel && shape === 'solid' ? rolling(file, sphere.radius * WHEEL_RADIUS, toWorld) : file;
  const timing: Timing | undefined =
    named?.loopsIfStill && !content.playback ? { ...named.timing, loopMode: 'loop' } : named?.timing;
  const aligned = content.alignedAtAnchor === true;
  const carried = aligned ? content.anchor : sphere.center;

  const runEase = placement.ease ? easeOf(placement.ease) : undefined;

  const placed = (seconds: number, view: Matrix4): Matrix4 => {
    const eye = (hud ? HOME_VIEW : view).clone();
    if (!path || !timing) return eye;
    const pose = poseAt(path, { ...timing, runEase }, seconds, toWorld);
    return named?.camera ? pose.invert() : eye.multiply(pose).multiply(translation(carried.clone().negate()));
  };

  const spun = (seconds: number): Matrix4 => {
    const turn =
      spin[0] === 0
        ? new Quaternion()
        : quaternionOf([spin[0] * (seconds + SPIN_HEAD_START_SECONDS), spin[1], spin[2], spin[3]]);
    if (seenFrom) turn.premultiply(quaternionOf(seenFrom));
    return aboutPivot(sphere.center, new Matrix4().makeRotationFromQuaternion(turn));
  };

  return {
    at(seconds, view) {
      const toEye = placed(seconds, view);
      if (!billboard) return toEye.multiply(spun(seconds)).multiply(content.rest);
      if (shape === 'solid')
        return facingEye(toEye, content.anchor, false).multiply(spun(seconds)).multiply(content.rest);
      return facingEye(toEye.multiply(spun(seconds)), content.anchor, aligned).multiply(content.rest);
    },
    lengthSeconds: path && timing ? timing.offsetSeconds + (path.track.at(-1)?.[0] ?? 0) / (timing.multiplier || 1) : 0,
    hasSettled: (seconds) => spin[0] === 0 && (!path || !timing || hasSettled(path.track, timing, seconds)),
  };
}
