/** The host reads the time and sets timers through this, so that tests can control both. */
export interface Clock {
  /** Returns the time in seconds. It never jumps, even if the system's date is changed. */
  now(): number;
  /** Starts a timer, and returns the function that cancels it. */
  after(seconds: number, callback: () => void): () => void;
}

export const SYSTEM_CLOCK: Clock = {
  now: () => performance.now() / 1000,
  after(seconds, callback) {
    const timer = setTimeout(callback, seconds * 1000);
    return () => clearTimeout(timer);
  },
};
