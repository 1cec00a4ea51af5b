/** Reads words and numbers straight from the bytes of a text file. For speed, plain numbers never become strings. */
import type { SourcePosition } from '../../../schema/diagnostics/diagnostic.ts';
import { decodeText } from '../../../schema/text/decode.ts';

export const [NEWLINE, RETURN, SPACE] = [10, 13, 32];
const [PLUS, MINUS, POINT, ZERO, E, LOWER_CASE] = [43, 45, 46, 48, 101, 32];
const POWERS = Array.from({ length: 45 }, (_, power) => Number(`1e${power}`));
const MAX_NUMBER_BYTES = 24;
const MAX_LINE_BYTES = 4096;
/** C libraries print these for numbers that are not finite. */
const NOT_FINITE = /^[-+]?(q?nan|inf|1\.#)/i;

/** Tells from its first bytes whether a text has a byte-order mark, or is in UTF-16. */
export const needsTranscoding = ([first, second]: Uint8Array): boolean =>
  first === 0xef || first === 0xff || first === 0xfe || first === 0 || second === 0;

/** Returns a text in a form that `TextScanner` can read. */
export const scannable = (bytes: Uint8Array): Uint8Array =>
  needsTranscoding(bytes) ? new TextEncoder().encode(decodeText(bytes)) : bytes;

export class TextScanner {
  bytes: Uint8Array;
  at = 0;
  line = 1;
  readonly #onBadNumber: (at: SourcePosition) => void;

  /** `onBadNumber` is called for a word that should be a number and is not. Such a word counts as 0. */
  constructor(bytes: Uint8Array, onBadNumber: (at: SourcePosition) => void) {
    this.bytes = bytes;
    this.#onBadNumber = onBadNumber;
  }

  get position(): SourcePosition {
    return { line: this.line, column: 1 };
  }

  /** Skips spaces, and returns whether the line has another word. */
  hasMoreOnLine(): boolean {
    const { bytes } = this;
    for (let byte = bytes[this.at] ?? NEWLINE; byte <= SPACE; byte = bytes[++this.at] ?? NEWLINE) {
      if (byte === NEWLINE || byte === RETURN) return false;
    }
    return true;
  }

  /** Skips spaces and line ends, and returns whether the text has another word. */
  hasMoreInText(): boolean {
    while (!this.hasMoreOnLine()) {
      if (this.at >= this.bytes.length) return false;
      this.nextLine();
    }
    return true;
  }

  nextLine(): void {
    this.#skipToLineEnd();
    this.at += this.bytes[this.at] === RETURN && this.bytes[this.at + 1] === NEWLINE ? 2 : 1;
    this.line++;
  }

  skipWord(): void {
    const { bytes } = this;
    let { at } = this;
    while ((bytes[at] ?? 0) > SPACE) at++;
    this.at = at;
  }

  /** Returns the rest of the line without the spaces around it, and stops at the line's end. */
  restOfLine(): string {
    const start = this.at;
    this.#skipToLineEnd();
    return decodeText(this.bytes.subarray(start, Math.min(this.at, start + MAX_LINE_BYTES))).trim();
  }

  /** Reads the word that starts at `at` as a number. It is NaN if the file says that it is not finite. */
  number(): number {
    const { bytes, at: start } = this;
    let at = bytes[start] === MINUS || bytes[start] === PLUS ? start + 1 : start;
    const first = at;
    let digits = 0;
    let point = -1;
    let byte = bytes[at] ?? 0;
    for (; ; byte = bytes[++at] ?? 0) {
      if (byte >= ZERO && byte <= ZERO + 9) digits = digits * 10 + (byte - ZERO);
      else if (byte === POINT && point < 0) point = at;
      else break;
    }
    if (at === first || at - first > MAX_NUMBER_BYTES) return this.#unusualNumber();
    let power = point < 0 ? 0 : point + 1 - at;
    if ((byte | LOWER_CASE) === E) {
      const sign = bytes[++at];
      if (sign === MINUS || sign === PLUS) at++;
      let exponent = 0;
      for (byte = bytes[at] ?? 0; byte >= ZERO && byte <= ZERO + 9; byte = bytes[++at] ?? 0) {
        exponent = exponent * 10 + (byte - ZERO);
      }
      power += sign === MINUS ? -exponent : exponent;
    }
    if (byte > SPACE || power > 12 || power <= -POWERS.length) return this.#unusualNumber();
    this.at = at;
    const value = power < 0 ? digits / (POWERS[-power] as number) : digits * (POWERS[power] as number);
    return bytes[start] === MINUS ? -value : value;
  }

  /** This also reads decimal commas and Fortran's exponents, and stops at a comment or a backslash. */
  #unusualNumber(): number {
    const start = this.at;
    this.skipWord();
    const word = String.fromCharCode(...this.bytes.subarray(start, Math.min(this.at, start + 400)));
    if (NOT_FINITE.test(word)) return Number.NaN;
    const end = word.search(/(?<=.)[#\\]/);
    if (end > 0) this.at = start + end;
    const text = end > 0 ? word.slice(0, end) : word;
    const value = Number(text.replace(/[,;]$/, '').replace(',', '.').replace(/d/i, 'e'));
    if (!Number.isNaN(value)) return Number.isFinite(Math.fround(value)) ? value : Number.NaN;
    this.#onBadNumber(this.position);
    return 0;
  }

  #skipToLineEnd(): void {
    const { bytes } = this;
    let { at } = this;
    while (at < bytes.length && bytes[at] !== NEWLINE && bytes[at] !== RETURN) at++;
    this.at = at;
  }
}
