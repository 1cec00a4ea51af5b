/** Decides how many rays a moving volume gets, from how long its last frames took. */

/** A card that keeps up finishes a frame well within this time. Without a card, slower frames buy a sharper picture. */
const [CARD_MILLISECONDS, SOFTWARE_MILLISECONDS] = [50, 85];
const [FIRST_SOFTWARE_RAYS, FEWEST_RAYS] = [16_000, 12_000];
/** The scale has this many steps to a halving, so that it does not shimmer by changing in every frame. */
const STEPS_PER_HALVING = 4;

export class RayBudget {
  readonly #goalMilliseconds: number;
  #rays: number;

  constructor(isInSoftware: boolean) {
    this.#goalMilliseconds = isInSoftware ? SOFTWARE_MILLISECONDS : CARD_MILLISECONDS;
    this.#rays = isInSoftware ? FIRST_SOFTWARE_RAYS : Infinity;
  }

  /** This many rays can be cast between two frames without holding up a key. */
  get raysAtOnce(): number {
    return this.#rays / 2;
  }

  /** Returns the factor, up to 1, by which to multiply the width and height of a picture of this many pixels. */
  scaleFor(pixels: number): number {
    const halvings = Math.log2(pixels / this.#rays) / 2;
    return halvings > 0 ? 2 ** (-Math.ceil(halvings * STEPS_PER_HALVING) / STEPS_PER_HALVING) : 1;
  }

  /** Notes that a frame of this many rays was finished so long after it was sent. */
  note(rays: number, milliseconds: number): void {
    const spare = this.#goalMilliseconds / milliseconds;
    if (spare < 0.8) this.#rays = Math.max(FEWEST_RAYS, Math.min(this.#rays, rays) * Math.max(0.5, spare));
    else if (spare > 1.45) this.#rays = Math.max(this.#rays, rays * 1.45);
  }
}
