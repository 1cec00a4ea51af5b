const KEPT_SAMPLES = 24;
/** The way out and the way back cannot add up to less than no time. This much is allowed for the clocks' drift. */
const JUMP_SECONDS = 0.01;

/**
 * A follower uses this to estimate how far the leader's clock is ahead of its own. A delay can only lengthen a trip, so
 * the quickest way out and the quickest way back, even from different trips, bound the offset more tightly than any one
 * trip does.
 */
export class ClockOffset {
  #samples: { out: number; back: number }[] = [];

  get settled(): boolean {
    return this.#samples.length >= KEPT_SAMPLES;
  }

  /** This is null before the first sample. */
  get seconds(): number | null {
    return this.#samples.length > 0 ? (this.#quickest('out') - this.#quickest('back')) / 2 : null;
  }

  /** Adds one round trip. `leaderAt` is on the leader's clock, and the other two times are on this machine's. */
  add(sentAt: number, leaderAt: number, receivedAt: number): void {
    const sample = { out: leaderAt - sentAt, back: receivedAt - leaderAt };
    this.#samples = [...this.#samples.slice(1 - KEPT_SAMPLES), sample];
    // A clock has jumped, as when a machine has slept, so the older samples no longer hold.
    if (this.#quickest('out') + this.#quickest('back') < -JUMP_SECONDS) this.#samples = [sample];
  }

  #quickest(way: 'out' | 'back'): number {
    return Math.min(...this.#samples.map((sample) => sample[way]));
  }
}
