/** Time as the host's decisions see it, so that tests can set it. */
export interface Clock {
  /** Steady, in seconds. */
  now(): number;
  /** Gives the function that cancels it. */
  after(seconds: number, act: () => void): () => void;
}

export const SYSTEM_CLOCK: Clock = {
  now: () => performance.now() / 1000,
  after(seconds, act) {
    const timer = setTimeout(act, seconds * 1000);
    return () => clearTimeout(timer);
  },
};
