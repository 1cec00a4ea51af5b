/**
 * The trackball, with which the viewer rotates, pans and zooms. A `View` is an immutable value, and the spin of a
 * thrown view is a function of the clock.
 */
import { Matrix4, Quaternion, Vector3 } from 'three';
import type { Vec3 } from '../../schema/show/show.ts';
import type { SlideGeometry } from '../protocol/session.ts';
import type { SlidePointer, View } from '../protocol/snapshot.ts';
import { HOME_VIEW, translation } from './space.ts';

/** A rotation about an axis in eye space. */
interface AxisRotation {
  readonly axis: Vec3;
  readonly radians: number;
}

const BALL_RADIUS = 0.8;
const NEAREST_METRES = 0.01;
const FARTHEST_METRES = 1e10;

export function homeView({ distance }: SlideGeometry): View {
  const rotation = new Quaternion().setFromRotationMatrix(HOME_VIEW).toArray();
  return { center: [0, distance, 0], turn: rotation, distance, thrown: null };
}

export function rotateView(view: View, { axis, radians }: AxisRotation): View {
  const extra = new Quaternion().setFromAxisAngle(new Vector3(...axis), radians);
  return {
    ...view,
    turn: extra
      .multiply(new Quaternion(...view.turn))
      .normalize()
      .toArray(),
  };
}

/** Returns the view with the spin of any throw applied up to `now`, and then stopped. */
export function stopSpin(view: View, now: number): View {
  if (!view.thrown) return view;
  const { axis, radiansPerSecond, since } = view.thrown;
  return rotateView({ ...view, thrown: null }, { axis, radians: (radiansPerSecond * (now - since)) % (2 * Math.PI) });
}

/**
 * Projects the pointer onto a ball in the middle of the slide. The ball blends into a hyperbolic sheet, so that a drag
 * near the edge rolls the view.
 */
function projectOntoBall({ x, y }: SlidePointer): Vector3 {
  const offCentre = Math.hypot(x, y);
  const onSphere = offCentre < BALL_RADIUS * Math.SQRT1_2;
  return new Vector3(x, y, onSphere ? Math.sqrt(BALL_RADIUS ** 2 - offCentre ** 2) : BALL_RADIUS ** 2 / 2 / offCentre);
}

export function trackballRotation(from: SlidePointer, to: SlidePointer): AxisRotation {
  const [a, b] = [projectOntoBall(from), projectOntoBall(to)];
  const axis = a.clone().cross(b);
  if (axis.lengthSq() === 0) return { axis: [0, 0, 1], radians: 0 };
  return { axis: axis.normalize().toArray(), radians: a.distanceTo(b) / BALL_RADIUS };
}

function moveCenter(view: View, inEyeSpace: Vector3): View {
  const inWorld = inEyeSpace.applyQuaternion(new Quaternion(...view.turn).invert());
  return { ...view, center: inWorld.add(new Vector3(...view.center)).toArray() };
}

/** Pans the view so that whatever lies at the depth of its centre follows the pointer. */
export function panView(view: View, slide: SlideGeometry, delta: SlidePointer): View {
  const depthScale = view.distance / slide.distance / 2;
  return moveCenter(view, new Vector3(-delta.x * slide.width * depthScale, -delta.y * slide.height * depthScale, 0));
}

/**
 * Multiplies the eye's distance from the centre. Once the eye has reached the centre, it pushes the centre ahead of it.
 */
export function zoomView(view: View, factor: number): View {
  const distance = Math.min(FARTHEST_METRES, view.distance * factor);
  if (distance >= NEAREST_METRES) return { ...view, distance };
  return moveCenter(view, new Vector3(0, 0, distance - view.distance));
}

/** Returns the matrix from the world to eye space. */
export function viewMatrix(view: View, now: number): Matrix4 {
  const { center, turn: rotation, distance } = stopSpin(view, now);
  return new Matrix4()
    .compose(new Vector3(0, 0, -distance), new Quaternion(...rotation), new Vector3(1, 1, 1))
    .multiply(translation(new Vector3(...center).negate()));
}
