/** The page names a command only by its position in the show, so it cannot make the host run any other text. */
import { join } from 'node:path';
import { type Diagnostic, type Problem, ProblemError, problemOf } from '../../../../schema/diagnostics/diagnostic.ts';
import { samePlace } from '../../../../schema/show/commands.ts';
import type { Command } from '../../../../schema/show/show.ts';
import type { Ask } from '../../../protocol/requests.ts';
import type { RunAnswer, Session, TrustQuestion } from '../../../protocol/session.ts';
import { CLI_FILE } from '../../util/package-files.ts';
import { userFolders } from '../../util/user-folders.ts';
import type { Variables } from '../../util/variables.ts';
import type { ShowFlags } from '../settings/settings.ts';
import { installShim, withFolderOnPath } from './present3d-shim.ts';
import { type CommandFailure, inForeground, runInShell } from './system-shell.ts';
import { flagCovers, type Origin, questionOf, Trust } from './trust.ts';
import { TrustRecord } from './trust-record.ts';

export interface RunOptions {
  readonly flags?: ShowFlags;
  /** Commands inherit this environment, and it locates the trust record. No show can change it. */
  readonly environment?: Variables;
  /** This is the program, with its first arguments, that `present3D` starts. The default is this `p3d`. */
  readonly playerCommand?: readonly string[];
}

export interface RunListener {
  warned(problem: Problem | Diagnostic): void;
  failed(diagnostic: Diagnostic): void;
}

/** A show that loops on a command that never ends must not fill the machine with processes. */
const MAX_RUNNING = 64;
const MAX_QUOTE_LENGTH = 120;

function quoted({ text }: Command): string {
  return `"${text.length > MAX_QUOTE_LENGTH ? `${text.slice(0, MAX_QUOTE_LENGTH)}…` : text}"`;
}

/** Runs a show's commands for the host, once the user has agreed to them. */
export class CommandRunner {
  readonly #options: RunOptions;
  readonly #environment: Variables;
  readonly #listener: RunListener;
  readonly #trust: Trust;
  #running = 0;
  /** A refusal holds only for this revision of the show. */
  #revision = 0;
  /** Requests are queued, so that one question is open at a time and commands start in order. */
  #queue: Promise<unknown> = Promise.resolve();

  constructor(options: RunOptions, listener: RunListener) {
    this.#options = options;
    this.#environment = options.environment ?? process.env;
    this.#listener = listener;
    const path = join(userFolders(this.#environment).config, 'trust.json');
    this.#trust = new Trust(new TrustRecord(path, (problem) => listener.warned(problem)));
  }

  /** Resolves once the first command has started. Each of the others waits for the one before, unless that ends in `&`. */
  run(session: Session, origin: Origin, ask: Ask<'run'>): Promise<RunAnswer> {
    const answer = this.#queue.then(() => this.#run(session, origin, ask));
    this.#queue = answer.catch(() => null);
    return answer;
  }

  async #run({ show, revision }: Session, origin: Origin, { places, agreed }: Ask<'run'>): Promise<RunAnswer> {
    const question = questionOf(show, origin);
    const commands = places.map((place) => {
      const command = question.commands.find(({ at }) => samePlace(at, place));
      if (command) return command;
      throw new ProblemError('no-command', `The show has no command on line ${place.line}`, 'Reload the show.');
    });
    if (revision !== this.#revision) this.#trust.forgetRefusals();
    this.#revision = revision;

    const trusted = await this.#decide(question, origin, agreed);
    if (trusted === null) return { outcome: 'ask', question };
    if (!trusted) {
      for (const command of commands) this.#refuse(command, show.file);
      return { outcome: 'refused' };
    }
    void this.#runInOrder(commands, show.file, question.folder, await this.#commandEnvironment());
    return { outcome: 'started' };
  }

  /** Returns whether the commands may run, or null if the page must ask the user. */
  async #decide(question: TrustQuestion, origin: Origin, answer: boolean | undefined): Promise<boolean | null> {
    const { flags } = this.#options;
    if (flags?.allowRun && flagCovers(origin)) return true;
    const known = await this.#trust.answerTo(question);
    if (known !== null) return known;
    if (flags?.kiosk) return false;
    if (answer !== undefined) await this.#trust.remember(question, answer);
    return answer ?? null;
  }

  #refuse(command: Command, file: string): void {
    this.#listener.warned({
      code: 'command-refused',
      severity: 'warning',
      message: `The command ${quoted(command)} was not run: nobody has agreed to this show's commands`,
      advice: this.#options.flags?.kiosk
        ? 'A kiosk never asks. Agree once without --kiosk, or pass --allow-run.'
        : 'Press R to be asked again, or pass --allow-run.',
      file,
      ...command.at,
    });
  }

  async #commandEnvironment(): Promise<Variables> {
    const { playerCommand = [process.execPath, CLI_FILE] } = this.#options;
    try {
      const folder = await installShim(playerCommand, userFolders(this.#environment).cache);
      return withFolderOnPath(this.#environment, folder);
    } catch (error) {
      const { message } = problemOf(error, { code: 'no-stand-in', message: 'Cannot write it', advice: '' });
      const advice = 'Commands still run. Set XDG_CACHE_HOME to a folder that you may write in.';
      this.#listener.warned({
        code: 'no-stand-in',
        severity: 'warning',
        message: `No present3D for commands. ${message}`,
        advice,
      });
      return this.#environment;
    }
  }

  async #runInOrder(commands: readonly Command[], file: string, folder: string, environment: Variables): Promise<void> {
    for (const command of commands) {
      const { text, background } = inForeground(command.text);
      const ended = this.#start(text, folder, environment).then((failure) => {
        if (!failure) return;
        this.#listener.failed({
          code: 'command-failed',
          severity: 'error',
          message: `The command ${quoted(command)} ${failure.how}`,
          advice: failure.output ? `It printed: ${failure.output}` : `Try it in a terminal, in ${folder}.`,
          file,
          ...command.at,
        });
      });
      if (!background) await ended;
    }
  }

  async #start(text: string, folder: string, environment: Variables): Promise<CommandFailure | null> {
    if (this.#running >= MAX_RUNNING) return { how: `was not started: ${MAX_RUNNING} are still running`, output: '' };
    this.#running++;
    const failure = await runInShell(text, folder, environment);
    this.#running--;
    return failure;
  }
}
