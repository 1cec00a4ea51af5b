import type { PagePosition } from '../../../protocol/requests.ts';
import type { Start } from '../../../protocol/session.ts';
import { sameStep } from '../../../timeline/steps/steps.ts';
import { stepLabel } from '../../../timeline/steps/when.ts';
import { BackOff } from '../../util/time/back-off.ts';
import type { Clock } from '../../util/time/clock.ts';
import { FailingSteps } from './failing-steps.ts';
import { Heartbeat } from './heartbeat.ts';
import type { KioskFailure, KioskWindow, OpenKioskWindow } from './kiosk-window.ts';

const HUNG_SECONDS = 2;
/** A page that is starting, or loading a step, may stay silent for this long. */
const BUSY_SECONDS = 30;
const NEEDS_NEW_WINDOW: readonly KioskFailure['kind'][] = ['browser-ended', 'closed', 'no-start'];

export interface SupervisorOptions {
  readonly clock: Clock;
  readonly openWindow: OpenKioskWindow;
  /** Asks the page for a heartbeat. */
  ping(): void;
  log(text: string): void;
}

/** What the supervisor has learned about one version of a show. */
interface ShowHistory {
  readonly failingSteps: FailingSteps;
  /** For each step, this holds the longest silence that the page recovered from, in seconds. */
  readonly silences: Map<string, number>;
}

/** Keeps a kiosk's page alive. It decides when the page has failed, and when and at which step it starts again. */
export class Supervisor {
  readonly #options: SupervisorOptions;
  readonly #backOff: BackOff;
  readonly #heartbeat: Heartbeat;
  readonly #histories = new WeakMap<object, ShowHistory>();
  #history: ShowHistory;
  #window: KioskWindow | null = null;
  #closings: Promise<unknown> = Promise.resolve();
  #phase: 'starting' | 'playing' | 'waiting' = 'waiting';
  #position: PagePosition | null = null;
  #enteredAt = 0;
  #failedAt: number | null = null;
  #cancelRetry = (): void => {};

  constructor(options: SupervisorOptions) {
    const { clock, ping } = options;
    this.#options = options;
    this.#backOff = new BackOff(clock);
    this.#history = { failingSteps: new FailingSteps(clock), silences: new Map() };
    this.#heartbeat = new Heartbeat({
      clock,
      ping,
      timeoutSeconds: () => this.#timeoutSeconds(),
      onSilence: (seconds) =>
        this.fail(
          this.#phase === 'starting'
            ? { kind: 'no-start', cause: `The page did not start in ${seconds} s` }
            : { kind: 'page-hung', cause: `The page did not answer for ${seconds} s` },
        ),
    });
  }

  start(): void {
    this.#phase = 'starting';
    this.#heartbeat.start();
    if (this.#window) this.#window.load();
    else {
      const window = this.#options.openWindow((failure) => window === this.#window && this.fail(failure));
      this.#window = window;
    }
  }

  async stop(): Promise<void> {
    this.#phase = 'waiting';
    this.#heartbeat.stop();
    this.#cancelRetry();
    this.#dropWindow();
    await this.#closings;
  }

  /** Switches to another show or version. Its history is kept for as long as the `show` object exists. */
  switchShow(show: object): void {
    const history = this.#histories.get(show) ?? {
      failingSteps: new FailingSteps(this.#options.clock),
      silences: new Map(),
    };
    this.#histories.set(show, history);
    if (history !== this.#history) this.#position = null;
    this.#history = history;
  }

  /** Adds to a page's `start` the steps that it must skip, and whether it is recovering from a failure. */
  adjustStart(start: Start): Start {
    return { ...start, skipped: this.#history.failingSteps.skipped, careful: this.#failedAt !== null };
  }

  recordHeartbeat(): void {
    if (this.#phase !== 'playing') return;
    const seconds = this.#heartbeat.recordAnswer();
    if (!this.#position?.shown) return;
    const [{ silences }, label] = [this.#history, stepLabel(this.#position.step)];
    silences.set(label, Math.max(seconds, silences.get(label) ?? 0));
  }

  recordPosition(position: PagePosition): void {
    if (this.#phase === 'waiting') return;
    const { clock, log } = this.#options;
    const before = this.#phase === 'playing' ? this.#position : null;
    if (!before || !sameStep(before.step, position.step)) {
      if (before?.shown) this.#history.failingSteps.recordSuccess(before.step);
      this.#enteredAt = clock.now();
    }
    this.#heartbeat.recordAnswer();
    [this.#phase, this.#position] = ['playing', position];
    if (this.#failedAt === null || !position.shown) return;
    log(`Back at step ${stepLabel(position.step)} after ${(clock.now() - this.#failedAt).toFixed(1)} s`);
    this.#failedAt = null;
  }

  fail({ kind, cause }: KioskFailure): void {
    const { clock, log } = this.#options;
    // If a page fails before it reaches a step, it lacks something that only a new browser can give, such as graphics.
    const needsNewWindow = NEEDS_NEW_WINDOW.includes(kind) || this.#phase === 'starting';
    if (needsNewWindow) this.#dropWindow();
    if (this.#phase === 'waiting') return;
    const step = this.#phase === 'playing' ? this.#position?.step : undefined;
    this.#phase = 'waiting';
    this.#failedAt ??= clock.now();
    this.#heartbeat.stop();
    this.#window?.blank(kind === 'page-hung');

    const seconds = this.#backOff.fail();
    log(`${cause}${step ? `, at step ${stepLabel(step)}` : ''}. Starting again${seconds ? ` in ${seconds} s` : ''}`);
    if (
      step &&
      kind !== 'closed' &&
      this.#history.failingSteps.recordFailure(step, kind, clock.now() - this.#enteredAt)
    ) {
      log(`Step ${stepLabel(step)} fails every time, and is skipped for an hour`);
    }
    this.#cancelRetry = clock.after(seconds, () => this.start());
  }

  /**
   * A step that seemed to hang may only be slow. It gets three times as long after each hang, and at least twice the
   * longest silence that it has recovered from.
   */
  #timeoutSeconds(): number {
    if (this.#phase === 'starting' || !this.#position?.shown) return BUSY_SECONDS;
    const { step } = this.#position;
    const { failingSteps, silences } = this.#history;
    const needed = 2 * (silences.get(stepLabel(step)) ?? 0);
    return Math.min(BUSY_SECONDS, Math.max(needed, HUNG_SECONDS * 3 ** failingSteps.failureCount(step, 'page-hung')));
  }

  #dropWindow(): void {
    const window = this.#window;
    this.#window = null;
    this.#closings = Promise.all([this.#closings, window?.close()]).then(() => {});
  }
}
