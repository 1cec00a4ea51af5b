import type { Clock } from './clock.ts';

const WAITS_SECONDS = [0, 0, 0, 1, 2, 4, 8, 15];
const LONGEST_WAIT_SECONDS = 30;
/** After this long without a failure, the next failure counts as the first. */
const RESET_AFTER_SECONDS = 60;

/** Decides how long to wait before trying again, so that a lasting fault does not keep the machine busy. */
export class BackOff {
  readonly #clock: Clock;
  #count = 0;
  #retriedAt = -Infinity;

  constructor(clock: Clock) {
    this.#clock = clock;
  }

  /** Counts a failure, and returns the seconds to wait. */
  fail(): number {
    if (this.#clock.now() - this.#retriedAt >= RESET_AFTER_SECONDS) this.#count = 0;
    const seconds = WAITS_SECONDS[this.#count++] ?? LONGEST_WAIT_SECONDS;
    this.#retriedAt = this.#clock.now() + seconds;
    return seconds;
  }
}
