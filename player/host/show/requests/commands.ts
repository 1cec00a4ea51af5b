import type { Ask } from '../../../protocol/requests.ts';
import type { RunAnswer, Session, TrustQuestion } from '../../../protocol/session.ts';
import type { CommandRunner, RunListener, RunOptions } from '../run/command-runner.ts';
import type { Origin } from '../run/trust.ts';

export interface CommandOptions extends RunOptions {
  /** Asks the user in the system's own dialog. With this, the page is not asked, and its `agreed` is ignored. */
  readonly askTrust?: (question: TrustQuestion) => Promise<boolean>;
}

/** This answers the request `run` for the host. It loads the code that runs commands on first use. */
export class CommandRequests {
  readonly #options: CommandOptions;
  readonly #listener: RunListener;
  #runner: Promise<CommandRunner> | null = null;

  constructor(options: CommandOptions, listener: RunListener) {
    this.#options = options;
    this.#listener = listener;
  }

  async answer(session: Session, origin: Origin, ask: Ask<'run'>): Promise<RunAnswer> {
    this.#runner ??= import('../run/command-runner.ts').then(
      ({ CommandRunner }) => new CommandRunner(this.#options, this.#listener),
    );
    const runner = await this.#runner;
    const { askTrust } = this.#options;
    const answer = await runner.run(session, origin, askTrust ? { ...ask, agreed: undefined } : ask);
    if (answer.outcome !== 'ask' || !askTrust) return answer;
    return runner.run(session, origin, { ...ask, agreed: await askTrust(answer.question) });
  }
}
