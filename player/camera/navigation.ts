/** The flight, drive and terrain modes, which move the eye in other ways than the trackball does. Z is up. */
import { MathUtils, Matrix4, Quaternion, Vector3 } from 'three';
import type { SlidePointer, View } from '../protocol/snapshot.ts';

/** Returns the distance along a world-space ray to the model, or null if the ray misses it. */
export type Raycast = (from: Vector3, direction: Vector3) => number | null;

const UP = new Vector3(0, 0, 1);
/** The rate of turn when the pointer is at the slide's edge. */
const TURN_RADIANS_PER_SECOND = 1;
const MAX_BANK_RADIANS = 0.6;
const MAX_PITCH_RADIANS = 1.55;
/** The pointer does not steer this close to the middle, because nobody can hold it exactly there. */
const DEAD_ZONE = 0.05;

function eyeOf({ center, turn: rotation, distance }: View): { position: Vector3; forward: Vector3 } {
  const forward = new Vector3(0, 0, -1).applyQuaternion(new Quaternion(...rotation).invert());
  return { forward, position: new Vector3(...center).addScaledVector(forward, -distance) };
}

function anglesOf(forward: Vector3): [heading: number, pitch: number] {
  return [Math.atan2(forward.y, forward.x), Math.asin(MathUtils.clamp(forward.z, -1, 1))];
}

function directionOf(heading: number, wantedPitch: number): Vector3 {
  const pitch = MathUtils.clamp(wantedPitch, -MAX_PITCH_RADIANS, MAX_PITCH_RADIANS);
  return new Vector3(Math.cos(heading) * Math.cos(pitch), Math.sin(heading) * Math.cos(pitch), Math.sin(pitch));
}

function viewFrom(position: Vector3, forward: Vector3, distance: number, bankRadians = 0): View {
  const up = UP.clone().applyAxisAngle(forward, bankRadians);
  const rotation = new Quaternion().setFromRotationMatrix(new Matrix4().lookAt(new Vector3(), forward, up)).invert();
  return {
    center: position.clone().addScaledVector(forward, distance).toArray(),
    turn: rotation.toArray(),
    distance,
    thrown: null,
  };
}

const steering = (offset: number): number => Math.sign(offset) * MathUtils.clamp(Math.abs(offset) - DEAD_ZONE, 0, 1);

/** Flies `metres` forward in `seconds`. The pointer steers, and the eye banks into a turn. */
export function fly(view: View, pointer: SlidePointer, metres: number, seconds: number): View {
  const { position, forward } = eyeOf(view);
  const [heading, pitch] = anglesOf(forward);
  const steerRadians = TURN_RADIANS_PER_SECOND * seconds;
  const direction = directionOf(
    heading - steering(pointer.x) * steerRadians,
    pitch + steering(pointer.y) * steerRadians,
  );
  return viewFrom(
    position.addScaledVector(direction, metres),
    direction,
    view.distance,
    steering(pointer.x) * MAX_BANK_RADIANS,
  );
}

/**
 * Drives `metres` forward in `seconds`, keeping `height` above any ground and stopping at walls. The pointer's x
 * steers, and its y tilts the view.
 */
export function drive(
  view: View,
  pointer: SlidePointer,
  metres: number,
  seconds: number,
  height: number,
  raycast: Raycast,
): View {
  const { position, forward } = eyeOf(view);
  const heading = anglesOf(forward)[0] - steering(pointer.x) * TURN_RADIANS_PER_SECOND * seconds;
  const direction = directionOf(heading, 0).multiplyScalar(Math.sign(metres));
  if (metres !== 0 && (raycast(position, direction) ?? Infinity) > Math.abs(metres) + height / 2)
    position.addScaledVector(direction, Math.abs(metres));
  const drop = raycast(position, UP.clone().negate());
  if (drop !== null) position.z += height - drop;
  return viewFrom(position, directionOf(heading, (steering(pointer.y) * Math.PI) / 4), view.distance);
}

/** Orbits the view's centre, keeping the horizon level and the eye no lower than the centre. */
export function orbit(view: View, delta: SlidePointer): View {
  const [heading, pitch] = anglesOf(eyeOf(view).forward);
  const direction = directionOf(heading - delta.x * 2, Math.min(0, pitch + delta.y * 1.5));
  return viewFrom(new Vector3(...view.center).addScaledVector(direction, -view.distance), direction, view.distance);
}

/** Pans the view's centre horizontally, then drops it onto the ground. */
export function panOverGround(view: View, delta: SlidePointer, raycast: Raycast): View {
  const forward = directionOf(anglesOf(eyeOf(view).forward)[0], 0);
  const metresPerUnit = view.distance * 0.3;
  const center = new Vector3(...view.center)
    .addScaledVector(forward, -delta.y * metresPerUnit)
    .addScaledVector(forward.clone().cross(UP), -delta.x * metresPerUnit);
  return { ...view, center: groundBelow(center, view.distance, raycast).toArray() };
}

/** Returns the ground found by looking down from `headroom` above the point, or the point itself if there is none. */
function groundBelow(point: Vector3, headroom: number, raycast: Raycast): Vector3 {
  const above = point.clone().addScaledVector(UP, headroom);
  const drop = raycast(above, UP.clone().negate());
  return drop === null ? point : above.addScaledVector(UP, -drop);
}

/** Keeps the eye's position and direction, and moves the view's centre to the ground in the middle of the picture. */
export function centerOnGround(view: View, raycast: Raycast): View {
  const { position, forward } = eyeOf(view);
  return viewFrom(position, directionOf(...anglesOf(forward)), raycast(position, forward) ?? view.distance);
}

/**
 * Returns the view from which a drive starts: `height` above the ground below the eye or, if there is none, below the
 * view's centre.
 */
export function driveStartView(view: View, height: number, headroom: number, raycast: Raycast): View {
  const { position, forward } = eyeOf(view);
  const spot =
    raycast(position, UP.clone().negate()) === null
      ? groundBelow(new Vector3(...view.center), headroom, raycast)
      : groundBelow(position, 0, raycast);
  return viewFrom(spot.addScaledVector(UP, height), directionOf(anglesOf(forward)[0], 0), view.distance);
}
