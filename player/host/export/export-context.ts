/** What every kind of export needs while it runs: its options, a temporary folder and a way to report progress. */
import { rmSync } from 'node:fs';
import { mkdir, mkdtemp } from 'node:fs/promises';
import { basename, dirname, join } from 'node:path';
import { ProblemError } from '../../../schema/diagnostics/diagnostic.ts';
import type { Size } from '../../../schema/show/size.ts';
import type { Work } from '../../protocol/events.ts';
import { causeOf } from '../util/problems.ts';

export interface ExportOptions {
  readonly out: string;
  readonly steps?: boolean;
  readonly fps?: number;
  readonly size?: Size;
  readonly seconds?: number;
  /** If this is true, the user is not asked about the files from outside the show's folder. */
  readonly allowOutside?: boolean;
}

export interface ExportContext extends ExportOptions {
  /**
   * An empty temporary folder on the same disk as the target, so that the result can be renamed into place. It is
   * removed when the export ends, even by an error or a signal.
   */
  readonly tempFolder: string;
  /** Reports how much is done, as a fraction from 0 to 1. */
  progress(text: string, fraction: number): void;
}

export function cannotWrite(path: string, error: unknown): ProblemError {
  return new ProblemError(
    'cannot-write',
    `Cannot write ${path}: ${causeOf(error)}`,
    'Name a place that you may write in.',
  );
}

/**
 * Runs an export with a temporary folder, and removes the folder afterwards. `options.out` must be an absolute path.
 */
export async function withExportContext<Result>(
  options: ExportOptions,
  onWork: (work: Work) => void,
  use: (context: ExportContext) => Promise<Result>,
): Promise<Result> {
  const { out } = options;
  const tempFolder = await mkdir(dirname(out), { recursive: true })
    .then(() => mkdtemp(join(dirname(out), `.${basename(out)}.partial-`)))
    .catch((error: unknown) => Promise.reject(cannotWrite(out, error)));
  const remove = (): void => rmSync(tempFolder, { recursive: true, force: true, maxRetries: 3 });
  const stop = (): never => process.exit(1);
  const signals = ['SIGINT', 'SIGTERM', 'SIGHUP'];
  process.once('exit', remove);
  for (const signal of signals) process.once(signal, stop);
  try {
    const progress = (text: string, fraction: number): void =>
      onWork({ id: out, text, percent: Math.floor(fraction * 100), done: false });
    return await use({ ...options, tempFolder, progress });
  } finally {
    for (const signal of signals) process.off(signal, stop);
    process.off('exit', remove);
    remove();
  }
}
