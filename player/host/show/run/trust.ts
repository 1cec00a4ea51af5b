/** Decides whether a show's commands may run. */
import { dirname } from 'node:path';
import { commandsOf } from '../../../../schema/show/commands.ts';
import type { Show } from '../../../../schema/show/show.ts';
import type { TrustQuestion } from '../../../protocol/session.ts';
import { isAddress } from '../../util/location.ts';
import { sortedCommands, type TrustRecord } from './trust-record.ts';

export interface Origin {
  /** This is the show's absolute path, or its address. */
  readonly location: string;
  /** If another show opened this one, this is the path or address of the show that the user opened. */
  readonly openedFrom: string | null;
}

export function questionOf(show: Show, { location, openedFrom }: Origin): TrustQuestion {
  const commands = commandsOf(show);
  if (isAddress(location)) return { file: location, folder: process.cwd(), commands, source: 'address' };
  return { file: location, folder: dirname(location), commands, source: openedFrom === null ? 'file' : 'menu' };
}

/** `--allow-run` covers this machine's files and the site that the user named, but not a site that a show names. */
export function flagCovers({ location, openedFrom }: Origin): boolean {
  if (!isAddress(location) || openedFrom === null) return true;
  return isAddress(openedFrom) && new URL(openedFrom).origin === new URL(location).origin;
}

function textsOf({ commands }: TrustQuestion): string[] {
  return sortedCommands(commands.map(({ text }) => text));
}

function keyOf(question: TrustQuestion): string {
  return JSON.stringify([question.file, textsOf(question)]);
}

/**
 * Remembers the user's answers for the `CommandRunner`. An answer holds for this run. Agreement is also stored for
 * later runs, but only for a file that the user opened directly.
 */
export class Trust {
  readonly #record: TrustRecord;
  readonly #answers = new Map<string, boolean>();

  constructor(record: TrustRecord) {
    this.#record = record;
  }

  /** Returns null if the user has not been asked yet. */
  async answerTo(question: TrustQuestion): Promise<boolean | null> {
    const answer = this.#answers.get(keyOf(question));
    if (answer !== undefined) return answer;
    return question.source === 'file' && (await this.#record.has(question.file, textsOf(question))) ? true : null;
  }

  async remember(question: TrustQuestion, agreed: boolean): Promise<void> {
    this.#answers.set(keyOf(question), agreed);
    if (agreed && question.source === 'file') await this.#record.add(question.file, textsOf(question));
  }

  forgetRefusals(): void {
    for (const [key, agreed] of this.#answers) if (!agreed) this.#answers.delete(key);
  }
}
