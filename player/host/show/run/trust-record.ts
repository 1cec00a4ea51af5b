/** `trust.json`: for each show file, the commands that the user has agreed to. */
import { readFile, rename } from 'node:fs/promises';
import { type Problem, ProblemError } from '../../../../schema/diagnostics/diagnostic.ts';
import { causeOf } from '../../util/problems.ts';
import { writeWhole } from '../../util/write.ts';

const VERSION = 1;

interface Content {
  readonly version: typeof VERSION;
  readonly shows: Readonly<Record<string, { readonly commands: readonly string[] }>>;
}

type Reading = Content | 'damaged';

const EMPTY: Content = { version: VERSION, shows: {} };

function isRecord(value: unknown): value is Record<string, unknown> {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}

function isEntry(entry: unknown): boolean {
  return isRecord(entry) && Array.isArray(entry.commands) && entry.commands.every((text) => typeof text === 'string');
}

export function parseTrust(text: string): Reading | 'newer' {
  let content: unknown;
  try {
    content = JSON.parse(text.replace(/^\uFEFF/, ''));
  } catch {
    return 'damaged';
  }
  if (!isRecord(content)) return 'damaged';
  if (typeof content.version === 'number' && content.version > VERSION) return 'newer';
  const whole = content.version === VERSION && isRecord(content.shows) && Object.values(content.shows).every(isEntry);
  return whole ? (content as unknown as Content) : 'damaged';
}

/** Neither their order nor their places count, so a show can be edited around its commands. */
export function listed(commands: readonly string[]): string[] {
  return [...new Set(commands)].sort();
}

/** Reads the file each time, as another player may have added to it. Its troubles are warnings, and grant nothing. */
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
    return agreed !== undefined && JSON.stringify(listed(agreed)) === JSON.stringify(listed(commands));
  }

  async add(file: string, commands: readonly string[]): Promise<void> {
    try {
      const reading = await this.#read();
      if (reading === 'damaged') await rename(this.#path, `${this.#path}.damaged-${Date.now()}`);
      const before = reading === 'damaged' ? EMPTY : reading;
      const content: Content = { ...before, shows: { ...before.shows, [file]: { commands: listed(commands) } } };
      await writeWhole(this.#path, `${JSON.stringify(content, null, 2)}\n`);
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
