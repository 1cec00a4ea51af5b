import { resolve } from 'node:path';
import { ProblemError } from '../../../../schema/diagnostics/diagnostic.ts';
import type { Ask } from '../../../protocol/requests.ts';
import { writeNewFile } from '../../util/write.ts';

const MAX_KEYS = 1_000_000;

/**
 * This puts a recorded camera path together from the parts that the page sends, and saves it. The file is in
 * Present3D's own `.path` format, which has no place for a version.
 */
export class Recordings {
  readonly #folder: string;
  #rows: string[] = [];

  constructor(folder: string) {
    this.#folder = folder;
  }

  /** Returns the new file's path after the last part, and null before that. */
  async receive({ offset, keys, last }: Ask<'record'>): Promise<string | null> {
    if (offset === 0) this.#rows = [];
    if (offset !== this.#rows.length || offset > MAX_KEYS)
      throw new ProblemError('bad-request', 'The path did not arrive whole', 'Record it again.');
    for (const key of keys) this.#rows.push(`${key.map((value) => Number(value.toPrecision(12))).join(' ')}\n`);
    return last ? writeNewFile(resolve(this.#folder, 'saved_animation'), 'path', this.#rows.splice(0).join('')) : null;
  }
}
