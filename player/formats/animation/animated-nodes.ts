/** Evaluates the nodes that change with the clock: animation paths and sequences. */
import { Matrix4, Quaternion, Vector3 } from 'three';
import { spanAt, type TrackKeyframe } from '../../timeline/tracks/track.ts';
import type { PathMotion, Sequence } from '../model/description.ts';

export function matrixOnPath({ track, timing, pivot, inverse }: PathMotion, seconds: number): Matrix4 {
  const { from, to, ratio } = spanAt(track, timing, seconds);
  const between = (column: number): Vector3 =>
    new Vector3().fromArray(from, column).lerp(new Vector3().fromArray(to, column), ratio);
  const rotationAt = (key: TrackKeyframe): Quaternion => new Quaternion().fromArray(key, 4).normalize();
  const pose = new Matrix4().compose(between(1), rotationAt(from).slerp(rotationAt(to), ratio), between(8));
  return (inverse ? pose.invert() : pose).multiply(new Matrix4().makeTranslation(new Vector3(...pivot).negate()));
}

/** Returns the index of the sequence's visible child, or −1 if none is visible. */
export function visibleChildAt({ turns, endSeconds, rest }: Sequence, seconds: number): number {
  if (seconds >= endSeconds) return rest;
  const within = Math.max(0, seconds) % (turns.at(-1)?.[1] ?? 1);
  return turns.find(([, end]) => within < end)?.[0] ?? rest;
}
