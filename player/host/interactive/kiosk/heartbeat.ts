import type { Clock } from '../../util/time/clock.ts';

const BEAT_SECONDS = 0.5;

export interface HeartbeatOptions {
  readonly clock: Clock;
  ping(): void;
  /** Returns how long the page may stay silent in its present state. */
  timeoutSeconds(): number;
  onSilence(seconds: number): void;
}

/**
 * Pings the page for the `Supervisor`, and reports when it stays silent for too long. It counts unanswered pings rather
 * than seconds, so the page is not blamed when the host itself was delayed or asleep.
 */
export class Heartbeat {
  readonly #options: HeartbeatOptions;
  #unanswered = 0;
  #cancel = (): void => {};

  constructor(options: HeartbeatOptions) {
    this.#options = options;
  }

  start(): void {
    this.stop();
    this.#unanswered = 0;
    this.#wait();
  }

  stop(): void {
    this.#cancel();
  }

  /** Records an answer from the page, and returns for how many seconds the page had been silent. */
  recordAnswer(): number {
    const seconds = this.#unanswered * BEAT_SECONDS;
    this.#unanswered = 0;
    return seconds;
  }

  #wait(): void {
    const { clock, ping, timeoutSeconds, onSilence } = this.#options;
    this.#cancel = clock.after(BEAT_SECONDS, () => {
      const seconds = this.#unanswered++ * BEAT_SECONDS;
      if (seconds >= timeoutSeconds()) return onSilence(seconds);
      this.#wait();
      ping();
    });
  }
}
