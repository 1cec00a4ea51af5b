import type { WebGLRenderer } from 'three';
import { finished } from './finished.ts';
import type { RayBudget } from './ray-budget.ts';
import type { ViewPicture } from './view-picture.ts';

/** A volume counts as resting once its last frame has been finished for this long. */
const REST_MILLISECONDS = 120;

/** Makes the coarse pictures of a resting volume exact. It casts a few rows at a time, so that a key never waits long. */
export class Sharpening {
  /** This settles when the pictures are exact, or have changed again. It is null if there is nothing to wait for. */
  pending: Promise<void> | null = null;
  readonly #pictures: ReadonlyMap<number, ViewPicture>;
  readonly #budget: RayBudget;
  readonly #renderer: WebGLRenderer;
  #timer: ReturnType<typeof setTimeout> | undefined;
  #settle: (() => void) | null = null;

  constructor(pictures: ReadonlyMap<number, ViewPicture>, budget: RayBudget, renderer: WebGLRenderer) {
    [this.#pictures, this.#budget, this.#renderer] = [pictures, budget, renderer];
  }

  /** Call this whenever a picture has changed. */
  restart(): void {
    this.#end();
    if (!this.#nextPicture()) return;
    const pending = new Promise<void>((resolve) => {
      this.#settle = resolve;
    });
    this.pending = pending;
    this.#timer = setTimeout(() => this.#sharpen(pending), REST_MILLISECONDS);
  }

  #nextPicture(): ViewPicture | undefined {
    return [...this.#pictures.values()].find(({ isExact }) => !isExact);
  }

  async #sharpen(pending: Promise<void>): Promise<void> {
    // While frames are slow, the next one is still waiting for the card, and the volume has not come to rest.
    const wasBusy = (await finished(this.#renderer)) > REST_MILLISECONDS / 4;
    if (wasBusy) await new Promise((resolve) => setTimeout(resolve, REST_MILLISECONDS));
    for (let picture = this.#nextPicture(); picture && this.pending === pending; picture = this.#nextPicture()) {
      picture.castExact(this.#budget.raysAtOnce);
      await finished(this.#renderer);
    }
    if (this.pending === pending) this.#end();
  }

  #end(): void {
    clearTimeout(this.#timer);
    this.#settle?.();
    [this.pending, this.#settle] = [null, null];
  }
}
