/** The flight, drive and terrain modes, which move the eye in other ways than the trackball does. Z is up. */
import { MathUtils, Matrix4, Quaternion, Vector3 } from 'three';
import type { SlidePointer, View } from '../protocol/snapshot.ts';

/** Returns the distance along a world-space ray to the model, or null if the ray misses it. */
export type Raycast = (from: Vector3, way: Vector3) => number | null;

const UP = new Vector3(0, 0, 1);
/** The rate of turn when the pointer is at the slide's edge. */
const TURN_RADIANS_PER_SECOND = 1;
const MOST_BANK_RADIANS = 0.6;
const MOST_PITCH_RADIANS = 1.55;
/** The pointer does not steer this close to the middle, because nobody can hold it exactly there. */
const DEAD_ZONE = 0.05;

export function eyeOf({ center, turn, distance }: View): { place: Vector3; ahead: Vector3 } {
  const ahead = new Vector3(0, 0, -1).applyQuaternion(new Quaternion(...turn).invert());
  return { ahead, place: new Vector3(...center).addScaledVector(ahead, -distance) };
}

function anglesOf(ahead: Vector3): [heading: number, pitch: number] {
  return [Math.atan2(ahead.y, ahead.x), Math.asin(MathUtils.clamp(ahead.z, -1, 1))];
}

function wayOf(heading: number, steepness: number): Vector3 {
  const pitch = MathUtils.clamp(steepness, -MOST_PITCH_RADIANS, MOST_PITCH_RADIANS);
  return new Vector3(Math.cos(heading) * Math.cos(pitch), Math.sin(heading) * Math.cos(pitch), Math.sin(pitch));
}

function viewFrom(place: Vector3, ahead: Vector3, distance: number, bankRadians = 0): View {
  const up = UP.clone().applyAxisAngle(ahead, bankRadians);
  const turn = new Quaternion().setFromRotationMatrix(new Matrix4().lookAt(new Vector3(), ahead, up)).invert();
  return {
    center: place.clone().addScaledVector(ahead, distance).toArray(),
    turn: turn.toArray(),
    distance,
    thrown: null,
  };
}

const steering = (offset: number): number => Math.sign(offset) * MathUtils.clamp(Math.abs(offset) - DEAD_ZONE, 0, 1);

/** Flies `metres` forward in `seconds`. The pointer steers, and the eye banks into a turn. */
export function fly(view: View, pointer: SlidePointer, metres: number, seconds: number): View {
  const { place, ahead } = eyeOf(view);
  const [heading, pitch] = anglesOf(ahead);
  const swing = TURN_RADIANS_PER_SECOND * seconds;
  const way = wayOf(heading - steering(pointer.x) * swing, pitch + steering(pointer.y) * swing);
  return viewFrom(place.addScaledVector(way, metres), way, view.distance, steering(pointer.x) * MOST_BANK_RADIANS);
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
  probe: Raycast,
): View {
  const { place, ahead } = eyeOf(view);
  const heading = anglesOf(ahead)[0] - steering(pointer.x) * TURN_RADIANS_PER_SECOND * seconds;
  const way = wayOf(heading, 0).multiplyScalar(Math.sign(metres));
  if (metres !== 0 && (probe(place, way) ?? Infinity) > Math.abs(metres) + height / 2)
    place.addScaledVector(way, Math.abs(metres));
  const drop = probe(place, UP.clone().negate());
  if (drop !== null) place.z += height - drop;
  return viewFrom(place, wayOf(heading, (steering(pointer.y) * Math.PI) / 4), view.distance);
}

/** Orbits the view's centre, keeping the horizon level and the eye no lower than the centre. */
export function orbit(view: View, by: SlidePointer): View {
  const [heading, pitch] = anglesOf(eyeOf(view).ahead);
  const way = wayOf(heading - by.x * 2, Math.min(0, pitch + by.y * 1.5));
  return viewFrom(new Vector3(...view.center).addScaledVector(way, -view.distance), way, view.distance);
}

/** Pans the view's centre horizontally, then drops it onto the ground. */
export function panOverGround(view: View, by: SlidePointer, probe: Raycast): View {
  const forward = wayOf(anglesOf(eyeOf(view).ahead)[0], 0);
  const reach = view.distance * 0.3;
  const center = new Vector3(...view.center)
    .addScaledVector(forward, -by.y * reach)
    .addScaledVector(forward.clone().cross(UP), -by.x * reach);
  return { ...view, center: grounded(center, view.distance, probe).toArray() };
}

/** Returns the ground found by looking down from `headroom` above the point, or the point itself if there is none. */
export function grounded(point: Vector3, headroom: number, probe: Raycast): Vector3 {
  const above = point.clone().addScaledVector(UP, headroom);
  const drop = probe(above, UP.clone().negate());
  return drop === null ? point : above.addScaledVector(UP, -drop);
}

/** Keeps the eye's position and direction, and moves the view's centre to the ground in the middle of the picture. */
export function centerOnGround(view: View, probe: Raycast): View {
  const { place, ahead } = eyeOf(view);
  return viewFrom(place, wayOf(...anglesOf(ahead)), probe(place, ahead) ?? view.distance);
}

/**
 * Returns the view from which a drive starts: `height` above the ground below the eye or, if there is none, below the
 * view's centre.
 */
export function driveStartView(view: View, height: number, headroom: number, probe: Raycast): View {
  const { place, ahead } = eyeOf(view);
  const spot =
    probe(place, UP.clone().negate()) === null
      ? grounded(new Vector3(...view.center), headroom, probe)
      : grounded(place, 0, probe);
  return viewFrom(spot.addScaledVector(UP, height), wayOf(anglesOf(ahead)[0], 0), view.distance);
}
