import type { SkippedStep } from '../../../protocol/session.ts';
import { type Step, stepLabel } from '../../../timeline/steps/when.ts';
import type { Clock } from '../../util/clock.ts';
import type { Failure } from './window.ts';

const STRIKES = 3;
const SKIP_SECONDS = 3600;
/** If a step was shown this long before a failure, it does not fail every time, so its count starts again. */
const SOUND_SECONDS = 600;

interface Suspect {
  readonly step: Step;
  readonly kind: Failure['kind'];
  readonly strikes: number;
  readonly skippedUntil: number;
}

/**
 * Counts failures by step for the `Supervisor`. It distinguishes a step that fails every time, and in the same way,
 * from one that only happened to be showing.
 */
export class Suspects {
  readonly #clock: Clock;
  readonly #byStep = new Map<string, Suspect>();

  constructor(clock: Clock) {
    this.#clock = clock;
  }

  get skipped(): SkippedStep[] {
    return [...this.#byStep.values()]
      .map(({ step, skippedUntil }) => ({ step, forSeconds: skippedUntil - this.#clock.now() }))
      .filter(({ forSeconds }) => forSeconds > 0);
  }

  strikes(step: Step, kind: Failure['kind']): number {
    const suspect = this.#byStep.get(stepLabel(step));
    return suspect?.kind === kind ? suspect.strikes : 0;
  }

  /** Returns true if the step is to be skipped for the next hour. After that hour, one more failure skips it again. */
  blame(step: Step, kind: Failure['kind'], stoodSeconds: number): boolean {
    const strikes = stoodSeconds >= SOUND_SECONDS ? 1 : this.strikes(step, kind) + 1;
    const skippedUntil = strikes >= STRIKES ? this.#clock.now() + SKIP_SECONDS : -Infinity;
    this.#byStep.set(stepLabel(step), { step, kind, strikes, skippedUntil });
    return strikes >= STRIKES;
  }

  /** Forgets the failures of a step that has played to its end. */
  acquit(step: Step): void {
    this.#byStep.delete(stepLabel(step));
  }
}
