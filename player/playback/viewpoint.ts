import { glidingView } from '../camera/glide.ts';
import { stopSpin } from '../camera/view.ts';
import type { Glide, Snapshot, View } from '../protocol/snapshot.ts';
import { loadEases } from '../timeline/tracks/easing.ts';
import { now } from './clock.ts';
import type { Environment } from './environment.ts';

/** Where the viewer has put the eye, and its way home. */
export class Viewpoint {
  readonly #environment: Environment;
  /** Null is the home view. */
  #view: View | null = null;
  #glide: Glide | null = null;

  constructor(environment: Environment) {
    this.#environment = environment;
  }

  get shared(): Pick<Snapshot, 'view' | 'glide'> {
    return { view: this.#view, glide: this.#glide };
  }

  adopt({ view, glide }: Snapshot): void {
    [this.#view, this.#glide] = [view, glide];
    if (view) void loadEases();
  }

  at(home: View, seconds: number): { view: View; gliding: boolean } {
    const gliding = this.#glide && glidingView(this.#glide, home, seconds);
    return { view: this.#view ?? gliding ?? home, gliding: gliding !== null };
  }

  /** A move that changes nothing, as a click makes, lets a glide go on. */
  move(home: View, move: (view: View) => View): void {
    const { view } = this.at(home, now());
    const moved = move(view);
    if (moved === view) return;
    [this.#view, this.#glide] = [moved, null];
    // A view that has moved will want to glide home, and should then start at once.
    if (!this.#environment.reducedMotion) void loadEases();
  }

  goHome(): void {
    if (this.#view && !this.#environment.reducedMotion)
      this.#glide = { from: stopSpin(this.#view, now()), since: now() };
    this.#view = null;
  }
}
