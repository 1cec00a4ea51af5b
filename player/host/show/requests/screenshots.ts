import { parse, resolve } from 'node:path';
import { ProblemError } from '../../../../schema/diagnostics/diagnostic.ts';
import type { Ask } from '../../../protocol/requests.ts';
import { writeNewFile } from '../../util/write.ts';

const MAX_BYTES = 256 * 2 ** 20;
const PNG_SIGNATURE = '89504e470d0a1a0a';

function incompleteError(): ProblemError {
  return new ProblemError('bad-request', 'The screenshot did not arrive whole', 'Press m again.');
}

/**
 * This puts a screenshot together from the parts that the page sends, and saves it under the names of the show and the
 * step.
 */
export class Screenshots {
  readonly #folder: string;
  #parts: Buffer[] = [];
  #bytes = 0;

  constructor(folder: string) {
    this.#folder = folder;
  }

  /** Returns the new file's path after the last part, and null before that. */
  async receive(showFile: string, { step, offset, totalBytes, base64 }: Ask<'screenshot'>): Promise<string | null> {
    if (offset === 0) [this.#parts, this.#bytes] = [[], 0];
    if (offset !== this.#bytes || totalBytes > MAX_BYTES || !/^\d{1,9}\.\d{1,9}$/.test(step)) throw incompleteError();
    const part = Buffer.from(base64, 'base64');
    this.#parts.push(part);
    this.#bytes += part.length;
    if (this.#bytes < totalBytes) return null;

    const png = Buffer.concat(this.#parts);
    [this.#parts, this.#bytes] = [[], 0];
    if (png.length !== totalBytes || png.toString('hex', 0, 8) !== PNG_SIGNATURE) throw incompleteError();
    const name = parse(showFile)
      .name.replace(/[^\p{L}\p{M}\p{N} _-]/gu, '_')
      .slice(0, 60);
    return writeNewFile(resolve(this.#folder, `${name}-${step}`), 'png', png);
  }
}
