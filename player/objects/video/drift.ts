/** How a playing video element, which has a clock of its own, is kept on the show's. */

/** Beyond this a video seeks, rather than hurrying or dawdling. */
export const FAR_SECONDS = 0.5;
/** Not heard in speech or music, as the browser keeps the pitch. */
const GENTLE_CHANGE = 0.03;
const BRISK_CHANGE = 0.12;
const BRISK_BEYOND_SECONDS = 0.08;
const ARRIVED_SECONDS = 0.003;

/** How far the video is ahead, the short way round a loop. */
export function driftOf(videoSeconds: number, wantedSeconds: number, loopSeconds: number | null): number {
  const drift = videoSeconds - wantedSeconds;
  return loopSeconds && Number.isFinite(loopSeconds) ? drift - Math.round(drift / loopSeconds) * loopSeconds : drift;
}

/** The next playback rate. It stays 1 within `slackSeconds`; once changed, it stays so until the drift is gone. */
export function rateFor(driftSeconds: number, rate: number, slackSeconds: number): number {
  const correcting = Math.sign(1 - rate) === Math.sign(driftSeconds);
  const size = Math.abs(driftSeconds);
  if (size < (correcting ? ARRIVED_SECONDS : slackSeconds)) return 1;
  return 1 - Math.sign(driftSeconds) * (size > BRISK_BEYOND_SECONDS ? BRISK_CHANGE : GENTLE_CHANGE);
}
