export type Token = 'end' | 'open' | 'close' | 'number' | 'word' | 'string';

const NEWLINE = 0x0a;
const RETURN = 0x0d;
const SPACE = 0x20;
const QUOTE = 0x22;
const APOSTROPHE = 0x27;
const PLUS = 0x2b;
const MINUS = 0x2d;
const POINT = 0x2e;
const ZERO = 0x30;
const BACKSLASH = 0x5c;
const OPEN = 0x7b;
const CLOSE = 0x7d;

/** Up to this many digits, a number is exact in a double, and so is its division by a power of ten. */
const EXACT_DIGITS = 15;
const POWERS_OF_TEN = Array.from({ length: EXACT_DIGITS + 1 }, (_, power) => Number(`1e${power}`));
const NUMBER = /^([+-]?(\d+(\.\d*)?|\.\d+)(e[+-]?\d+)?|0x[\da-f]+)$/i;
/** This matches NaN and infinity as the C libraries of Unix and Windows print them. */
const NOT_FINITE = /^[+-]?(nan|nan\(\w*\)|inf|1\.#\w+)$/i;
/** Longer words and strings are cut to this length. */
const MAX_TEXT_BYTES = 4096;

const utf8 = new TextDecoder();
const windows1252 = new TextDecoder('windows-1252');

function endsWord(byte: number): boolean {
  return byte <= SPACE || byte === OPEN || byte === CLOSE || byte === QUOTE;
}

function decode(bytes: Uint8Array): string {
  const text = utf8.decode(bytes);
  return text.includes('\ufffd') ? windows1252.decode(bytes) : text;
}

function asSingleBytes(bytes: Uint8Array): Uint8Array {
  if (bytes[0] === 0xef && bytes[1] === 0xbb && bytes[2] === 0xbf) return bytes.subarray(3);
  const encoding = bytes[0] === 0xff && bytes[1] === 0xfe ? 'le' : bytes[0] === 0xfe && bytes[1] === 0xff ? 'be' : '';
  return encoding ? new TextEncoder().encode(new TextDecoder(`utf-16${encoding}`).decode(bytes)) : bytes;
}

/**
 * Splits the bytes of an `.osg` file into words, numbers, strings and braces for `parseBlocks`. `next` leaves the
 * token's value and position in the public fields, so that reading millions of numbers allocates nothing.
 */
export class Tokenizer {
  number = 0;
  text = '';
  line = 1;
  column = 1;
  readonly #bytes: Uint8Array;
  #at = 0;
  #lineStart = 0;

  constructor(bytes: Uint8Array) {
    this.#bytes = asSingleBytes(bytes);
  }

  /** If `asString` is set, a word or a number is returned as a string. */
  next(asString = false): Token {
    const bytes = this.#bytes;
    while (this.#at < bytes.length && (bytes[this.#at] as number) <= SPACE) this.#advance();
    const start = this.#at;
    const first = bytes[start];
    this.column = start - this.#lineStart + 1;
    if (first === undefined) return 'end';
    this.#at++;
    if (first === OPEN) return 'open';
    if (first === CLOSE) return 'close';
    if (first === QUOTE || first === APOSTROPHE) return this.#string(first);
    let end = this.#at;
    while (end < bytes.length && !endsWord(bytes[end] as number)) end++;
    this.#at = end;
    if (!asString && this.#plainNumber(start, end)) return 'number';
    this.text = this.#text(start, end);
    if (asString) return 'string';
    if (!NUMBER.test(this.text) && !NOT_FINITE.test(this.text)) return 'word';
    this.number = Number(this.text);
    return 'number';
  }

  #advance(): void {
    const byte = this.#bytes[this.#at++];
    if (byte === NEWLINE || (byte === RETURN && this.#bytes[this.#at] !== NEWLINE)) {
      this.line++;
      this.#lineStart = this.#at;
    }
  }

  #text(start: number, end: number): string {
    return decode(this.#bytes.subarray(start, Math.min(end, start + MAX_TEXT_BYTES)));
  }

  /** A backslash escapes only a quote or another backslash, so that Windows paths survive. */
  #string(quote: number): Token {
    const bytes = this.#bytes;
    const start = this.#at;
    while (this.#at < bytes.length && bytes[this.#at] !== quote) {
      if (bytes[this.#at] === BACKSLASH) this.#advance();
      this.#advance();
    }
    this.text = this.#text(start, this.#at++).replace(/\\(["'\\])/g, '$1');
    return 'string';
  }

  /** Reads a plain decimal such as `-12.345` without making a string of it. Returns false for anything else. */
  #plainNumber(start: number, end: number): boolean {
    const bytes = this.#bytes;
    const negative = bytes[start] === MINUS;
    let whole = 0;
    let digits = 0;
    let digitsBeforePoint = -1;
    for (let at = negative || bytes[start] === PLUS ? start + 1 : start; at < end; at++) {
      const digit = (bytes[at] as number) - ZERO;
      if (digit >= 0 && digit <= 9) {
        whole = whole * 10 + digit;
        digits++;
      } else if (bytes[at] === POINT && digitsBeforePoint < 0) digitsBeforePoint = digits;
      else return false;
    }
    if (digits === 0 || digits > EXACT_DIGITS) return false;
    const value = digitsBeforePoint < 0 ? whole : whole / (POWERS_OF_TEN[digits - digitsBeforePoint] as number);
    this.number = negative ? -value : value;
    return true;
  }
}
