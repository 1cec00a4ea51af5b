/** Turns the rows of a `.path`, `.pivot_path` or `.rotation_path` file into poses. */
import { MathUtils, Matrix4, Quaternion, Vector3 } from 'three';
import { type EasedTiming, sampleTrack, spanAt, type Track, type TrackKeyframe } from '../timeline/tracks/track.ts';
import type { PathKind } from '../timeline/tracks/track-file.ts';

export interface Path {
  readonly kind: PathKind;
  readonly track: Track;
}

interface Pose {
  readonly position: Vector3;
  readonly turn: Quaternion;
  readonly scale: number;
}

/** Converts a key frame's position into a point in the world. */
export type ToWorld = (place: Vector3) => Vector3;

const [X, Y, Z] = [new Vector3(1, 0, 0), new Vector3(0, 1, 0), new Vector3(0, 0, 1)];

function turnAbout(axis: Vector3, radians: number): Quaternion {
  return new Quaternion().setFromAxisAngle(axis, radians);
}

function poseOf(kind: PathKind, key: TrackKeyframe): Pose {
  const column = (index: number): number => key[index] ?? 0;
  const vector = (first: number): Vector3 => new Vector3().fromArray(key, first);
  const quaternion = (first: number): Quaternion => new Quaternion().fromArray(key, first).normalize();
  if (kind === 'path') return { position: vector(1), turn: quaternion(4), scale: 1 };

  const turn =
    kind === 'pivot_path'
      ? quaternion(7)
      : turnAbout(X, MathUtils.degToRad(column(8))).multiply(turnAbout(Z, MathUtils.degToRad(column(7))));
  // Present3D rotates the pivot twice. We do the same, because existing shows were tuned to that.
  const position = vector(1).applyQuaternion(turn).applyQuaternion(turn).add(vector(4));
  return { position, turn, scale: column(key.length - 1) };
}

/** Returns the path's pose at `seconds` on the object's clock. */
export function poseAt({ kind, track }: Path, timing: EasedTiming, seconds: number, toWorld: ToWorld): Matrix4 {
  const { from, to, ratio } = spanAt(track, timing, seconds);
  const between = kind === 'rotation_path' ? sampleTrack(track, timing, seconds) : null;
  const [a, b] = [poseOf(kind, between ?? from), poseOf(kind, between ?? to)];
  return new Matrix4().compose(
    toWorld(a.position).lerp(toWorld(b.position), ratio),
    a.turn.slerp(b.turn, ratio),
    new Vector3().setScalar(MathUtils.lerp(a.scale, b.scale, ratio)),
  );
}

/** Returns a path through the same positions, rotated as a wheel of `radiusMetres` would be by rolling along them. */
export function rolling({ kind, track }: Path, radiusMetres: number, toWorld: ToWorld): Path {
  const poses = track.map((key) => poseOf(kind, key));
  const places = poses.map(({ position }) => toWorld(position.clone()));
  let rolledMetres = 0;
  const keys = track.map(([seconds], index): TrackKeyframe => {
    const { position, scale } = poses[index] as Pose;
    const end = Math.max(1, index);
    const leg = new Vector3().subVectors(places[end] ?? X, places[end - 1] ?? X);
    if (index > 0) rolledMetres += leg.length();
    const turn = turnAbout(Z, Math.atan2(leg.y, leg.x)).multiply(turnAbout(Y, rolledMetres / radiusMetres));
    return [seconds, 0, 0, 0, ...position.toArray(), ...turn.toArray(), scale];
  });
  return { kind: 'pivot_path', track: keys as unknown as Track };
}
