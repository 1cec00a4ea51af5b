/** Animates the view's return to its home position. */
import { MathUtils, Quaternion, Vector3 } from 'three';
import type { Glide, View } from '../protocol/snapshot.ts';
import { easeOf } from '../timeline/tracks/easing.ts';

const GLIDE_SECONDS = 0.6;
const GLIDE_EASE = 'power2.inOut';

/** Returns the view at `now` on its way home, or null once it has arrived. */
export function glidingView({ from, since }: Glide, home: View, now: number): View | null {
  if (now - since >= GLIDE_SECONDS) return null;
  const progress = easeOf(GLIDE_EASE)(Math.max(0, now - since) / GLIDE_SECONDS);
  // The distance changes exponentially. Otherwise, from kilometres away, the whole visible approach would happen in the
  // last frame.
  const distance = from.distance * (home.distance / from.distance) ** progress;
  const centerProgress =
    Math.abs(from.distance - home.distance) < 1e-6
      ? progress
      : MathUtils.inverseLerp(from.distance, home.distance, distance);
  return {
    center: new Vector3(...from.center).lerp(new Vector3(...home.center), centerProgress).toArray(),
    turn: new Quaternion(...from.turn).slerp(new Quaternion(...home.turn), progress).toArray(),
    distance,
    thrown: null,
  };
}
