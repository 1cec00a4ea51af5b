/** `trust.json` records, for each show file, the commands that the user has agreed to. */
import { readFile, rename } from 'node:fs/promises';
import * as v from 'valibot';
import { type Problem, ProblemError } from '../../../../schema/diagnostics/diagnostic.ts';
import { parseJson } from '../../util/json.ts';
import { causeOf } from '../../util/problems.ts';
import { writeStoredFile } from '../../util/stored/write-stored-file.ts';

const VERSION = 1;

/** Fields that this version does not know are kept when the file is written again. */
const TrustFile = v.looseObject({
  version: v.literal(VERSION),
  shows: v.pipe(
    v.unknown(),
    // A record would accept a list too.
    v.check((shows) => !Array.isArray(shows)),
    v.record(v.string(), v.looseObject({ commands: v.array(v.string()) })),
  ),
});
type TrustFile = v.InferOutput<typeof TrustFile>;

const NewerFile = v.object({ version: v.pipe(v.number(), v.gtValue(VERSION)) });

type Reading = TrustFile | 'damaged';

const EMPTY: TrustFile = { version: VERSION, shows: {} };

export function parseTrust(text: string): Reading | 'newer' {
  const stored = parseJson(text);
  if (v.is(NewerFile, stored)) return 'newer';
  const result = v.safeParse(TrustFile, stored);
  return result.success ? result.output : 'damaged';
}

/**
 * Sorts the commands and drops duplicates. Trust depends only on this list, so a show can be edited around its
 * commands.
 */
export function sortedCommands(commands: readonly string[]): string[] {
  return [...new Set(commands)].sort();
}

/**
 * Reads and writes `trust.json` for `Trust`. The file is read each time, because another player may have added to it.
 * Any problem with the file is reported as a warning, and grants nothing.
 */
export class TrustRecord {
  readonly #path: string;
  readonly #warn: (problem: Problem) => void;

  constructor(path: string, warn: (problem: Problem) => void) {
    this.#path = path;
    this.#warn = warn;
  }

  async has(file: string, commands: readonly string[]): Promise<boolean> {
    const reading = await this.#read().catch((error) => this.#failed(error));
    if (reading === 'damaged') {
      const advice = 'Mend it, or agree to a show again: the damaged file is then kept beside a new one.';
      this.#warn({ code: 'trust-damaged', severity: 'warning', message: `${this.#path} is damaged`, advice });
      return false;
    }
    const agreed = reading?.shows[file]?.commands;
    return agreed !== undefined && JSON.stringify(sortedCommands(agreed)) === JSON.stringify(sortedCommands(commands));
  }

  async add(file: string, commands: readonly string[]): Promise<void> {
    try {
      const reading = await this.#read();
      if (reading === 'damaged') await rename(this.#path, `${this.#path}.damaged-${Date.now()}`);
      const before = reading === 'damaged' ? EMPTY : reading;
      const content: TrustFile = {
        ...before,
        shows: { ...before.shows, [file]: { commands: sortedCommands(commands) } },
      };
      await writeStoredFile(this.#path, `${JSON.stringify(content, null, 2)}\n`);
    } catch (error) {
      this.#failed(error);
    }
  }

  async #read(): Promise<Reading> {
    const text = await readFile(this.#path, 'utf8').catch((error: NodeJS.ErrnoException) => {
      if (error.code === 'ENOENT') return null;
      throw error;
    });
    const reading = text === null ? EMPTY : parseTrust(text);
    if (reading === 'newer') throw new Error('a newer player wrote it');
    return reading;
  }

  #failed(error: unknown): null {
    this.#warn({
      code: 'trust-not-kept',
      severity: 'warning',
      message: error instanceof ProblemError ? error.message : `Cannot use ${this.#path}: ${causeOf(error)}`,
      advice: 'It is left as it is. An answer holds only until the player quits.',
    });
    return null;
  }
}
