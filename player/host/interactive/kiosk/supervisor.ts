import type { PagePosition } from '../../../protocol/requests.ts';
import type { Start } from '../../../protocol/session.ts';
import { sameStep } from '../../../timeline/steps/steps.ts';
import { stepLabel } from '../../../timeline/steps/when.ts';
import { BackOff } from '../../util/back-off.ts';
import type { Clock } from '../../util/clock.ts';
import { Heartbeat } from './heartbeat.ts';
import { Suspects } from './suspects.ts';
import type { Failure, KioskWindow, OpenKioskWindow } from './window.ts';

const HUNG_SECONDS = 2;
/** A page that is starting, or loading a step, may stay silent for this long. */
const BUSY_SECONDS = 30;
const NEEDS_NEW_WINDOW: readonly Failure['kind'][] = ['browser-ended', 'closed', 'no-start'];

export interface SupervisorOptions {
  readonly clock: Clock;
  readonly openWindow: OpenKioskWindow;
  /** Asks the page for a heartbeat. */
  ping(): void;
  log(text: string): void;
}

/** What the supervisor has learned about one version of a show. */
interface Dossier {
  readonly suspects: Suspects;
  /** For each step, this holds the longest silence that the page recovered from, in seconds. */
  readonly silences: Map<string, number>;
}

/** Keeps a kiosk's page alive. It decides when the page has failed, and when and at which step it starts again. */
export class Supervisor {
  readonly #options: SupervisorOptions;
  readonly #backOff: BackOff;
  readonly #heartbeat: Heartbeat;
  readonly #dossiers = new WeakMap<object, Dossier>();
  #dossier: Dossier;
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
    this.#dossier = { suspects: new Suspects(clock), silences: new Map() };
    this.#heartbeat = new Heartbeat({
      clock,
      ping,
      patienceSeconds: () => this.#patienceSeconds(),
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
  follow(show: object): void {
    const dossier = this.#dossiers.get(show) ?? { suspects: new Suspects(this.#options.clock), silences: new Map() };
    this.#dossiers.set(show, dossier);
    if (dossier !== this.#dossier) this.#position = null;
    this.#dossier = dossier;
  }

  /** Adds to a page's `start` the steps that it must skip, and whether it is recovering from a failure. */
  amend(start: Start): Start {
    return { ...start, skipped: this.#dossier.suspects.skipped, careful: this.#failedAt !== null };
  }

  hear(): void {
    if (this.#phase !== 'playing') return;
    const seconds = this.#heartbeat.hear();
    if (!this.#position?.shown) return;
    const [{ silences }, label] = [this.#dossier, stepLabel(this.#position.step)];
    silences.set(label, Math.max(seconds, silences.get(label) ?? 0));
  }

  moved(position: PagePosition): void {
    if (this.#phase === 'waiting') return;
    const { clock, log } = this.#options;
    const before = this.#phase === 'playing' ? this.#position : null;
    if (!before || !sameStep(before.step, position.step)) {
      if (before?.shown) this.#dossier.suspects.acquit(before.step);
      this.#enteredAt = clock.now();
    }
    this.#heartbeat.hear();
    [this.#phase, this.#position] = ['playing', position];
    if (this.#failedAt === null || !position.shown) return;
    log(`Back at step ${stepLabel(position.step)} after ${(clock.now() - this.#failedAt).toFixed(1)} s`);
    this.#failedAt = null;
  }

  fail({ kind, cause }: Failure): void {
    const { clock, log } = this.#options;
    // If a page fails before it reaches a step, it lacks something that only a new browser can give, such as graphics.
    const hopeless = NEEDS_NEW_WINDOW.includes(kind) || this.#phase === 'starting';
    if (hopeless) this.#dropWindow();
    if (this.#phase === 'waiting') return;
    const step = this.#phase === 'playing' ? this.#position?.step : undefined;
    this.#phase = 'waiting';
    this.#failedAt ??= clock.now();
    this.#heartbeat.stop();
    this.#window?.blank(kind === 'page-hung');

    const seconds = this.#backOff.fail();
    log(`${cause}${step ? `, at step ${stepLabel(step)}` : ''}. Starting again${seconds ? ` in ${seconds} s` : ''}`);
    if (step && kind !== 'closed' && this.#dossier.suspects.blame(step, kind, clock.now() - this.#enteredAt)) {
      log(`Step ${stepLabel(step)} fails every time, and is skipped for an hour`);
    }
    this.#cancelRetry = clock.after(seconds, () => this.start());
  }

  /**
   * A step that seemed to hang may only be slow. It gets three times as long after each hang, and at least twice the
   * longest silence that it has recovered from.
   */
  #patienceSeconds(): number {
    if (this.#phase === 'starting' || !this.#position?.shown) return BUSY_SECONDS;
    const { step } = this.#position;
    const { suspects, silences } = this.#dossier;
    const needed = 2 * (silences.get(stepLabel(step)) ?? 0);
    return Math.min(BUSY_SECONDS, Math.max(needed, HUNG_SECONDS * 3 ** suspects.strikes(step, 'page-hung')));
  }

  #dropWindow(): void {
    const window = this.#window;
    this.#window = null;
    this.#closings = Promise.all([this.#closings, window?.close()]).then(() => {});
  }
}
