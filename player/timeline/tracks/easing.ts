/** gsap's eases, loaded on first use. They are read off the show's clock, so gsap's own never runs. */
import type { Ease } from './track.ts';

let parse: ((name: string) => Ease | undefined) | null = null;
let loading: Promise<void> | null = null;

/** Never rejects: without gsap, things move at an even pace. */
export function loadEases(): Promise<void> {
  loading ??= import('gsap/gsap-core').then(
    ({ default: gsap }) => {
      // Its ticker starts as it loads, and would ask for frames on a still slide.
      gsap.ticker.sleep();
      parse = gsap.parseEase;
    },
    () => undefined,
  );
  return loading;
}

/** Linear until `loadEases` has resolved. */
export function easeOf(name: string): Ease {
  return parse?.(name) ?? ((share) => share);
}
