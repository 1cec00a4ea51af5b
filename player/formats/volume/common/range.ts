/** Has what is shared by all that measures or stretches the range of a volume's samples. */

/** Present3D stretches a volume's levels to the range from 0 to this. */
export const STRETCHED_TOP = 0.99;

/** Returns the least of `lows` and the greatest of `highs`. */
export function rangeOf(lows: ArrayLike<number>, highs: ArrayLike<number> = lows): [number, number] {
  let [least, most] = [Infinity, -Infinity];
  for (let at = 0; at < lows.length; at++) {
    least = Math.min(least, lows[at] as number);
    most = Math.max(most, highs[at] as number);
  }
  return [least, most];
}
