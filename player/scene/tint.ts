import type { Color, Placement } from '../../schema/show/show.ts';
import { easeOf } from '../timeline/tracks/easing.ts';
import { hasSettled, sampleTrack, type Track, trackOf } from '../timeline/tracks/track.ts';

/** The colour and opacity by which an object is multiplied over time, from its fade or its `.material` file. */
export interface Tint {
  at(seconds: number): Color;
  hasSettled(seconds: number): boolean;
}

/** As in Present3D, a `.material` file takes the place of a fade. */
export function tintOf({ fade, materialTiming, ease }: Placement, material: Track | null): Tint {
  const track = material ?? trackOf(fade.map(([seconds, opacity]) => [seconds, 1, 1, 1, opacity])) ?? [[0, 1, 1, 1, 1]];
  const timing = { ...materialTiming, keyEase: ease ? easeOf(ease) : undefined };
  return {
    at(seconds) {
      const key = sampleTrack(track, timing, seconds);
      const channel = (column: number): number => Math.max(0, Math.min(1, key[column] ?? 1));
      return [channel(1), channel(2), channel(3), channel(4)];
    },
    hasSettled: (seconds) => hasSettled(track, materialTiming, seconds),
  };
}
