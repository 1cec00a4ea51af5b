/** The page's steady clock, in seconds. */
export function now(): number {
  return performance.now() / 1000;
}
