import { type Clock, SYSTEM_CLOCK } from './clock.ts';

/** Returns a function that says whether one more message may be accepted. It allows bursts of up to `perSecond`. */
export function rateLimit(perSecond: number, clock: Clock = SYSTEM_CLOCK): () => boolean {
  let [allowance, lastAt] = [perSecond, clock.now()];
  return () => {
    const now = clock.now();
    [allowance, lastAt] = [Math.min(perSecond, allowance + (now - lastAt) * perSecond), now];
    if (allowance < 1) return false;
    allowance--;
    return true;
  };
}
