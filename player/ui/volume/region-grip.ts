/** Works out what a drag on a volume's dragger does to its region. Rays are in the coordinates of the volume's box. */
import { Box3, Matrix4, Plane, Quaternion, type Ray, Vector3 } from 'three';
import type { Box, Quaternion as Turn, Vec3 } from '../../../schema/show/show.ts';
import { regionMatrix, sphereAround } from '../../objects/volume/geometry/region.ts';

export interface TurnedRegion {
  readonly region: Box;
  readonly regionTurn: Turn;
}

/** Returns the region for the pointer's ray, or null if that ray misses the plane in which the drag moves. */
export type Grip = (ray: Ray) => TurnedRegion | null;

/** These are fractions of the region's radius: how near a ray must pass to take a side or a ring, and the least size. */
const [SIDE_REACH, RING_REACH, SMALLEST] = [0.08, 0.03, 0.02];
const AXES = [0, 1, 2] as const;

const axisOf = (axis: number): Vector3 => new Vector3().setComponent(axis, 1);

/** The frame's origin is the region's centre, and its axes are the region's. */
interface RegionFrame {
  readonly toBox: Matrix4;
  readonly half: Vector3;
  readonly radius: number;
  inFrame(ray: Ray): Ray;
}

function frameOf({ region, regionTurn }: TurnedRegion, sides: Vec3): RegionFrame {
  const matrix = regionMatrix(region, sides, regionTurn);
  const { center, radius } = sphereAround(matrix);
  const toBox = new Matrix4().makeRotationFromQuaternion(new Quaternion(...regionTurn)).setPosition(center);
  const fromBox = toBox.clone().invert();
  return {
    toBox,
    radius,
    half: new Vector3().setFromMatrixScale(matrix).divideScalar(2),
    inFrame: (ray) => ray.clone().applyMatrix4(fromBox),
  };
}

function ringGrip(start: TurnedRegion, { radius, inFrame }: RegionFrame, pressed: Ray): Grip | null {
  const ray = inFrame(pressed);
  const rings = AXES.flatMap((axis) => {
    const plane = new Plane(axisOf(axis), 0);
    const from = ray.intersectPlane(plane, new Vector3());
    return from ? { plane, from, gap: ray.distanceToPoint(from.clone().setLength(radius)) } : [];
  });
  const [ring] = rings.filter(({ gap }) => gap < RING_REACH * radius).sort((a, b) => a.gap - b.gap);
  if (!ring) return null;
  const { plane, from } = ring;
  return (moved) => {
    const to = inFrame(moved).intersectPlane(plane, new Vector3());
    if (!to) return null;
    const radians = Math.atan2(from.clone().cross(to).dot(plane.normal), from.dot(to));
    const turn = new Quaternion(...start.regionTurn).multiply(new Quaternion().setFromAxisAngle(plane.normal, radians));
    return { ...start, regionTurn: turn.toArray() };
  };
}

/** A drag near an edge of a face moves the sides that meet there. One in the middle of a face moves the whole region. */
function faceGrip(
  start: TurnedRegion,
  { toBox, half, radius, inFrame }: RegionFrame,
  sides: Vec3,
  pressed: Ray,
): Grip | null {
  const [ray, reach] = [inFrame(pressed), SIDE_REACH * radius];
  const box = new Box3(half.clone().negate(), half);
  // A tab on the outline reaches a little beyond the box.
  const hit =
    ray.intersectBox(box, new Vector3()) ?? ray.intersectBox(box.clone().expandByScalar(reach / 2), new Vector3());
  if (!hit) return null;
  const depthOf = (axis: number): number => half.getComponent(axis) - Math.abs(hit.getComponent(axis));
  const face = AXES.reduce((best, axis) => (depthOf(axis) < depthOf(best) ? axis : best));
  const plane = new Plane().setFromNormalAndCoplanarPoint(axisOf(face), hit);
  const taken = AXES.filter((axis) => axis !== face && depthOf(axis) < reach);
  return (moved) => {
    const shift = inFrame(moved).intersectPlane(plane, new Vector3())?.sub(hit);
    if (!shift) return null;
    const changed = taken.length === 0 ? box.clone().translate(shift) : box.clone();
    for (const axis of taken) {
      const sign = Math.sign(hit.getComponent(axis));
      const side = Math.max(
        half.getComponent(axis) + sign * shift.getComponent(axis),
        SMALLEST * radius - half.getComponent(axis),
      );
      (sign > 0 ? changed.max : changed.min).setComponent(axis, sign * side);
    }
    const center = changed.getCenter(new Vector3()).applyMatrix4(toBox);
    const corner = (sign: number): Vec3 =>
      changed
        .getSize(new Vector3())
        .multiplyScalar(sign / 2)
        .add(center)
        .divide(new Vector3(...sides))
        .toArray();
    return { ...start, region: [...corner(-1), ...corner(1)] };
  };
}

/** Returns null if the ray takes hold of nothing. */
export function gripOf(start: TurnedRegion, sides: Vec3, hasRings: boolean, pressed: Ray): Grip | null {
  const frame = frameOf(start, sides);
  return (hasRings ? ringGrip(start, frame, pressed) : null) ?? faceGrip(start, frame, sides, pressed);
}
