import type { Clock } from '../../util/clock.ts';

const BEAT_SECONDS = 0.5;

export interface HeartbeatOptions {
  readonly clock: Clock;
  ping(): void;
  /** How long a silence may last, just now. */
  patienceSeconds(): number;
  onSilence(seconds: number): void;
}

/** Counts unanswered pings rather than seconds, so a host that was itself held up, or asleep, blames no page. */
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

  /** Gives the seconds of the silence that this ends. */
  hear(): number {
    const seconds = this.#unanswered * BEAT_SECONDS;
    this.#unanswered = 0;
    return seconds;
  }

  #wait(): void {
    const { clock, ping, patienceSeconds, onSilence } = this.#options;
    this.#cancel = clock.after(BEAT_SECONDS, () => {
      const seconds = this.#unanswered++ * BEAT_SECONDS;
      if (seconds >= patienceSeconds()) return onSilence(seconds);
      this.#wait();
      ping();
    });
  }
}
