import { NEWLINE, RETURN, SPACE, TextScanner } from '../../common/text-scanner.ts';
import { BACKSLASH } from './lines.ts';

export const HASH = 35;
const [PLUS, MINUS, SLASH, ZERO] = [43, 45, 47, 48];

/** Adds OBJ's comments, continued lines and indices to the scanner of words and numbers. */
export class ObjScanner extends TextScanner {
  /** Skips spaces and line continuations. Returns false at a comment or at the end of the statement. */
  hasMore(): boolean {
    while (this.hasMoreOnLine()) {
      const byte = this.bytes[this.at];
      if (byte !== BACKSLASH) return byte !== HASH;
      if (!this.#continues()) return true;
      this.nextLine();
    }
    return false;
  }

  numberOr(usual: number): number {
    return this.hasMore() ? this.number() : usual;
  }

  /**
   * Reads an index into a list of `count` entries, and returns it counted from 0. Returns −1 if the index is left out,
   * and −2 if it is out of range.
   */
  index(count: number): number {
    const { bytes } = this;
    let { at } = this;
    const sign = bytes[at];
    if (sign === MINUS || sign === PLUS) at++;
    let value = 0;
    for (let byte = bytes[at] ?? 0; byte >= ZERO && byte <= ZERO + 9; byte = bytes[++at] ?? 0) {
      value = value * 10 + (byte - ZERO);
    }
    this.at = bytes[at] === SLASH ? at + 1 : at;
    if (value === 0) return -1;
    return value > count ? -2 : sign === MINUS ? count - value : value - 1;
  }

  /** Skips what is left of a face's corner. */
  endCorner(): void {
    const { bytes } = this;
    while ((bytes[this.at] ?? 0) > SPACE && !(bytes[this.at] === BACKSLASH && this.#continues())) this.at++;
  }

  /** Returns the rest of a statement that holds names. A `#` is part of a name, as in "Material #25". */
  restOfStatement(): string {
    const pieces = [this.restOfLine()];
    while (/\s\\$/.test(pieces.at(-1) as string) && this.#endsInBackslash()) {
      this.nextLine();
      pieces.push((pieces.pop() as string).slice(0, -1).trim(), this.restOfLine());
    }
    return pieces.join(' ').trim();
  }

  #endsInBackslash(): boolean {
    let last = this.at - 1;
    while (this.bytes[last] === SPACE) last--;
    return this.bytes[last] === BACKSLASH;
  }

  /** Returns whether only spaces follow the backslash at `at` on its line. */
  #continues(): boolean {
    let next = this.at + 1;
    while (this.bytes[next] === SPACE) next++;
    return this.bytes[next] === NEWLINE || this.bytes[next] === RETURN;
  }
}
