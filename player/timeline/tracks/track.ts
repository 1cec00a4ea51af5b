/** Interpolates the keyframe tracks that animate paths, fades and materials. */
import type { Timing } from '../../../schema/show/show.ts';

/** A keyframe is a time in seconds, followed by the values at that time. */
export type TrackKeyframe = readonly [seconds: number, ...values: number[]];
/** A track has at least one keyframe, and they are sorted by time. */
export type Track = readonly [TrackKeyframe, ...TrackKeyframe[]];

/** An easing function maps a fraction of the time to a fraction of the distance. Its result may overshoot 0 or 1. */
export type Ease = (fraction: number) => number;

export interface EasedTiming extends Timing {
  /** Eases the motion from each keyframe to the next. */
  readonly keyEase?: Ease | undefined;
  /** Eases the motion as a whole, from the first keyframe to the last. */
  readonly runEase?: Ease | undefined;
}

/** The keyframes on either side of a time. `ratio` is 0 at `from` and 1 at `to`. */
interface Span {
  readonly from: TrackKeyframe;
  readonly to: TrackKeyframe;
  readonly ratio: number;
}

/** Sorts keyframes into a track, or returns null if there are none. Of two with the same time, the later one wins. */
export function trackOf(keys: readonly TrackKeyframe[]): Track | null {
  const sorted = keys.toSorted((a, b) => a[0] - b[0]);
  const [first, ...rest] = sorted.filter((key, index) => sorted[index + 1]?.[0] !== key[0]);
  return first ? [first, ...rest] : null;
}

function rangeOf(track: Track): [first: number, last: number] {
  return [track[0][0], (track.at(-1) ?? track[0])[0]];
}

function fileSecondsAt(track: Track, timing: Timing, clockSeconds: number): number {
  const seconds = (clockSeconds - timing.offsetSeconds) * timing.multiplier;
  const [first, last] = rangeOf(track);
  if (timing.loopMode === 'none' || first === last) return seconds;
  const period = (last - first) * (timing.loopMode === 'swing' ? 2 : 1);
  const phase = (((seconds - first) % period) + period) % period;
  return first + (timing.loopMode === 'swing' ? Math.min(phase, period - phase) : phase);
}

function clamped(fraction: number): number {
  return Math.max(0, Math.min(1, fraction));
}

function easedSeconds(track: Track, seconds: number, ease: Ease | undefined): number {
  const [first, last] = rangeOf(track);
  return ease && first < last ? first + ease(clamped((seconds - first) / (last - first))) * (last - first) : seconds;
}

export function spanAt(track: Track, timing: EasedTiming, clockSeconds: number): Span {
  const seconds = easedSeconds(track, fileSecondsAt(track, timing, clockSeconds), timing.runEase);
  let [low, high] = [0, track.length - 1];
  while (high - low > 1) {
    const middle = (low + high) >>> 1;
    if ((track[middle] as TrackKeyframe)[0] <= seconds) low = middle;
    else high = middle;
  }
  const [from, to] = [track[low] as TrackKeyframe, track[high] as TrackKeyframe];
  const ratio = from === to ? 0 : (seconds - from[0]) / (to[0] - from[0]);
  // The ratio is not clamped, so an ease that overshoots extrapolates the first or last segment.
  if (timing.runEase) return { from, to, ratio };
  return { from, to, ratio: timing.keyEase?.(clamped(ratio)) ?? clamped(ratio) };
}

/** Returns the track's values at a time, interpolating each column linearly. */
export function sampleTrack(track: Track, timing: EasedTiming, clockSeconds: number): TrackKeyframe {
  const { from, to, ratio } = spanAt(track, timing, clockSeconds);
  const [seconds = 0, ...values] = from.map((value, column) => value + ((to[column] ?? value) - value) * ratio);
  return [seconds, ...values];
}

/** Returns whether the track's values will never change again. */
export function hasSettled(track: Track, timing: Timing, clockSeconds: number): boolean {
  const [first, last] = rangeOf(track);
  if (first === last || timing.multiplier === 0) return true;
  if (timing.loopMode !== 'none') return false;
  const seconds = fileSecondsAt(track, timing, clockSeconds);
  return timing.multiplier > 0 ? seconds >= last : seconds <= first;
}
