const KEPT_SAMPLES = 24;
/** Two trips cannot take less than no time, give or take the clocks' drift. */
const JUMP_SECONDS = 0.01;

/**
 * How far the leader's clock is ahead. A delay only ever adds, so the quickest way out and the quickest way back, from
 * different trips, hem the offset in more tightly than any one trip does.
 */
export class Offset {
  #samples: { out: number; back: number }[] = [];

  get settled(): boolean {
    return this.#samples.length >= KEPT_SAMPLES;
  }

  /** Null before the first sample. */
  get seconds(): number | null {
    return this.#samples.length > 0 ? (this.#least('out') - this.#least('back')) / 2 : null;
  }

  add(sentAt: number, leaderAt: number, heardAt: number): void {
    const sample = { out: leaderAt - sentAt, back: heardAt - leaderAt };
    this.#samples = [...this.#samples.slice(1 - KEPT_SAMPLES), sample];
    // One of the machines has slept.
    if (this.#least('out') + this.#least('back') < -JUMP_SECONDS) this.#samples = [sample];
  }

  #least(way: 'out' | 'back'): number {
    return Math.min(...this.#samples.map((sample) => sample[way]));
  }
}
