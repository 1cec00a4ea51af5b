/** A playing video element has its own clock. These functions keep it in step with the show's by adjusting its rate. */

/** A video that has drifted further than this seeks, instead of speeding up or slowing down. */
export const MAX_DRIFT_SECONDS = 0.5;
/** A change of rate this small is inaudible in speech or music, because the browser preserves the pitch. */
const SMALL_RATE_CHANGE = 0.03;
const LARGE_RATE_CHANGE = 0.12;
const LARGE_DRIFT_SECONDS = 0.08;
const IN_SYNC_SECONDS = 0.003;

/** Returns how many seconds the video is ahead. For a loop it takes the shorter way round. */
export function driftOf(videoSeconds: number, wantedSeconds: number, loopSeconds: number | null): number {
  const drift = videoSeconds - wantedSeconds;
  return loopSeconds && Number.isFinite(loopSeconds) ? drift - Math.round(drift / loopSeconds) * loopSeconds : drift;
}

/**
 * Returns the next playback rate. The rate stays 1 while the drift is within `slackSeconds`, but a correction that has
 * begun continues until the drift is gone.
 */
export function rateFor(driftSeconds: number, rate: number, slackSeconds: number): number {
  const correcting = Math.sign(1 - rate) === Math.sign(driftSeconds);
  const size = Math.abs(driftSeconds);
  if (size < (correcting ? IN_SYNC_SECONDS : slackSeconds)) return 1;
  return 1 - Math.sign(driftSeconds) * (size > LARGE_DRIFT_SECONDS ? LARGE_RATE_CHANGE : SMALL_RATE_CHANGE);
}
