/**
 * Works out where an object is at any time, from its spin, path, `hud` and `billboard`. The matrices are multiplied in
 * double precision, so that even a model the size of a planet does not jitter.
 */
import { Matrix4, Quaternion, type Sphere, Vector3 } from 'three';
import type { Placement, Timing } from '../../schema/show/show.ts';
import { aboutPivot, HOME_VIEW, quaternionOf, slidePoint, translation, turnFor } from '../camera/space.ts';
import type { SlideGeometry } from '../protocol/session.ts';
import { easeOf } from '../timeline/tracks/easing.ts';
import { hasSettled } from '../timeline/tracks/track.ts';
import type { ObjectContent, Posture, Shape } from './object-content.ts';
import { type Path, poseAt, rolling, type ToWorld } from './path-pose.ts';

export interface Motion {
  /** Returns the matrix from the content's own coordinates to eye space. `view` goes from the world to eye space. */
  at(seconds: number, view: Readonly<Matrix4>, posture?: Posture): Matrix4;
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
  const { frame, spin, hud, billboard, path: named } = placement;
  const sphereOf = ({ sphere, rest }: Posture): Sphere => sphere.clone().applyMatrix4(rest);
  const worldOf =
    ({ position = placement.position }: Posture): ToWorld =>
    (place) =>
      frame === 'slide'
        ? slidePoint(slide, [position[0] + place.x, position[1] + place.y, position[2] + place.z])
        : place;
  const rolls = file && named?.wheel && shape === 'solid';
  const path = rolls ? rolling(file, sphereOf(content).radius * WHEEL_RADIUS, worldOf(content)) : file;
  const timing: Timing | undefined =
    named?.loopsIfStill && !content.playback ? { ...named.timing, loopMode: 'loop' } : named?.timing;
  const aligned = content.alignedAtAnchor === true;

  const runEase = placement.ease ? easeOf(placement.ease) : undefined;

  const placed = (seconds: number, view: Readonly<Matrix4>, posture: Posture, center: Vector3): Matrix4 => {
    const eye = (hud ? HOME_VIEW : view).clone();
    if (!path || !timing) return eye;
    const pose = poseAt(path, { ...timing, runEase }, seconds, worldOf(posture));
    const carried = aligned ? posture.anchor : center;
    return named?.camera ? pose.invert() : eye.multiply(pose).multiply(translation(carried.clone().negate()));
  };

  const spun = (seconds: number, { seenFrom = placement.seenFrom }: Posture, center: Vector3): Matrix4 => {
    const turn =
      spin[0] === 0
        ? new Quaternion()
        : quaternionOf([spin[0] * (seconds + SPIN_HEAD_START_SECONDS), spin[1], spin[2], spin[3]]);
    if (seenFrom) turn.premultiply(turnFor(seenFrom));
    return aboutPivot(center, new Matrix4().makeRotationFromQuaternion(turn));
  };

  return {
    at(seconds, view, posture = content) {
      const { rest, anchor } = posture;
      const { center } = sphereOf(posture);
      const [toEye, turn] = [placed(seconds, view, posture, center), spun(seconds, posture, center)];
      if (!billboard) return toEye.multiply(turn).multiply(rest);
      if (shape === 'solid') return facingEye(toEye, anchor, false).multiply(turn).multiply(rest);
      return facingEye(toEye.multiply(turn), anchor, aligned).multiply(rest);
    },
    lengthSeconds: path && timing ? timing.offsetSeconds + (path.track.at(-1)?.[0] ?? 0) / (timing.multiplier || 1) : 0,
    hasSettled: (seconds) => spin[0] === 0 && (!path || !timing || hasSettled(path.track, timing, seconds)),
  };
}
