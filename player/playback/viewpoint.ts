import { glidingView } from '../camera/glide.ts';
import { stopSpin } from '../camera/view.ts';
import type { Glide, Snapshot, View } from '../protocol/snapshot.ts';
import { loadEases } from '../timeline/tracks/easing.ts';
import { now } from './clock.ts';
import type { Environment } from './environment.ts';

/** Holds the view that the user has moved to, and animates its return to the home view. The player owns one. */
export class Viewpoint {
  readonly #environment: Environment;
  /** This is null while the view is at home or gliding there. */
  #view: View | null = null;
  #glide: Glide | null = null;

  constructor(environment: Environment) {
    this.#environment = environment;
  }

  /** The part of a snapshot that describes the view. */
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

  /** Applies `move` to the current view. A move that changes nothing, such as a click, does not interrupt a glide. */
  move(home: View, move: (view: View) => View): void {
    const { view } = this.at(home, now());
    const moved = move(view);
    if (moved === view) return;
    [this.#view, this.#glide] = [moved, null];
    // The easing functions are loaded now, so that the glide home can start without a delay.
    if (!this.#environment.reducedMotion) void loadEases();
  }

  goHome(): void {
    if (this.#view && !this.#environment.reducedMotion)
      this.#glide = { from: stopSpin(this.#view, now()), since: now() };
    this.#view = null;
  }
}
