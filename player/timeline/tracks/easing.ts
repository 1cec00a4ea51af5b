/** Provides gsap's easing functions, loaded on first use. The show's clock drives them, so gsap's ticker never runs. */
import type { Ease } from './track.ts';

let parse: ((name: string) => Ease | undefined) | null = null;
let loading: Promise<void> | null = null;

/** Loads gsap. This never rejects: if gsap fails to load, every ease is linear. */
export function loadEases(): Promise<void> {
  loading ??= import('gsap/gsap-core').then(
    ({ default: gsap }) => {
      // gsap starts its ticker on loading, which would request animation frames even on a still slide.
      gsap.ticker.sleep();
      parse = gsap.parseEase;
    },
    () => undefined,
  );
  return loading;
}

/** Returns the named easing function, or a linear one until `loadEases` has resolved. */
export function easeOf(name: string): Ease {
  return parse?.(name) ?? ((fraction) => fraction);
}
