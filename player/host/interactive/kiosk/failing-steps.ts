import type { SkippedStep } from '../../../protocol/session.ts';
import { type Step, stepLabel } from '../../../timeline/steps/when.ts';
import type { Clock } from '../../util/time/clock.ts';
import type { KioskFailure } from './kiosk-window.ts';

const FAILURES_BEFORE_SKIP = 3;
const SKIP_SECONDS = 3600;
/** If a step was shown this long before a failure, it does not fail every time, so its count starts again. */
const STABLE_SECONDS = 600;

interface FailingStep {
  readonly step: Step;
  readonly kind: KioskFailure['kind'];
  readonly failureCount: number;
  readonly skippedUntil: number;
}

/**
 * Counts failures by step for the `Supervisor`. It distinguishes a step that fails every time, and in the same way,
 * from one that only happened to be showing.
 */
export class FailingSteps {
  readonly #clock: Clock;
  readonly #byStep = new Map<string, FailingStep>();

  constructor(clock: Clock) {
    this.#clock = clock;
  }

  get skipped(): SkippedStep[] {
    return [...this.#byStep.values()]
      .map(({ step, skippedUntil }) => ({ step, forSeconds: skippedUntil - this.#clock.now() }))
      .filter(({ forSeconds }) => forSeconds > 0);
  }

  failureCount(step: Step, kind: KioskFailure['kind']): number {
    const failing = this.#byStep.get(stepLabel(step));
    return failing?.kind === kind ? failing.failureCount : 0;
  }

  /** Returns true if the step is to be skipped for the next hour. After that hour, one more failure skips it again. */
  recordFailure(step: Step, kind: KioskFailure['kind'], shownSeconds: number): boolean {
    const failureCount = shownSeconds >= STABLE_SECONDS ? 1 : this.failureCount(step, kind) + 1;
    const skippedUntil = failureCount >= FAILURES_BEFORE_SKIP ? this.#clock.now() + SKIP_SECONDS : -Infinity;
    this.#byStep.set(stepLabel(step), { step, kind, failureCount, skippedUntil });
    return failureCount >= FAILURES_BEFORE_SKIP;
  }

  /** Forgets the failures of a step that has played to its end. */
  recordSuccess(step: Step): void {
    this.#byStep.delete(stepLabel(step));
  }
}
