import type { Typeset } from '../../../protocol/media/typeset.ts';
import { MAX_CACHED_CHARACTERS } from './common/limits.ts';

/** Keeps the answers that were used last, and lets callers who want the same piece at once share the work. */
export class AnswerCache {
  readonly #capacity: number;
  /** The answer that was used longest ago comes first. */
  readonly #answers = new Map<string, { typeset: Typeset; size: number }>();
  readonly #pending = new Map<string, Promise<Typeset>>();
  #size = 0;

  constructor(capacity: number = MAX_CACHED_CHARACTERS) {
    this.#capacity = capacity;
  }

  /** `make` must not reject. */
  async answer(key: string, make: () => Promise<Typeset>): Promise<Typeset> {
    const known = this.#answers.get(key);
    if (known) {
      this.#answers.delete(key);
      this.#answers.set(key, known);
      return known.typeset;
    }
    const pending = this.#pending.get(key) ?? make().then((typeset) => this.#settle(key, typeset));
    this.#pending.set(key, pending);
    return pending;
  }

  #settle(key: string, typeset: Typeset): Typeset {
    this.#pending.delete(key);
    const size = key.length + JSON.stringify(typeset).length;
    // A failure that is not the piece's own fault may pass, so the piece is tried again next time.
    if (size > this.#capacity || typeset.problems.some(({ code }) => code === 'typeset-failed')) return typeset;
    this.#answers.set(key, { typeset, size });
    this.#size += size;
    for (const [oldKey, old] of this.#answers) {
      if (this.#size <= this.#capacity) break;
      this.#answers.delete(oldKey);
      this.#size -= old.size;
    }
    return typeset;
  }
}
