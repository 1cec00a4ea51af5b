/** Returns the time in seconds on a steady clock, which starts when the page loads. */
export function now(): number {
  return performance.now() / 1000;
}
