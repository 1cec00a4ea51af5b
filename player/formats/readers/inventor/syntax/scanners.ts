/** Reads single numbers, words and strings from Inventor's text and binary encodings. */
import type { SourcePosition } from '../../../../../schema/diagnostics/diagnostic.ts';
import type { FloatList } from '../../../geometry/growable-array.ts';

/** Parsing cannot go on after this error. `parseInventor` turns it into a warning, and keeps what was parsed before. */
export class ParseError extends Error {}

const CUT_SHORT = 'The file is cut short.';
const NUMBER = /[-+]?(?:0[xX][\da-fA-F]+|(?:\d+\.?\d*|\.\d+)(?:[eE][-+]?\d+)?)/y;
/** C libraries print these where a computation has failed. */
const NOT_A_NUMBER = /[-+]?(?:nan(?:\(\w*\))?|inf(?:inity)?|1\.#[A-Z]+\d*(?:e[-+]\d+)?)(?![^\s,\]}])/iy;
const NUMBER_STARTS = '-0123456789.+';
const [HASH, POINT, ZERO, FIRST_LETTER, CLOSING_BRACKET] = [35, 46, 48, 65, 93];
const POWERS_OF_TEN = Array.from({ length: 16 }, (_, power) => Number(`1e${power}`));
const WORD = /[^\s\0,{}[\]()|~="#.]+/y;
const NAME = /[^\s\0,{}[\]"#]+/y;

/** Text that was copied from a web page can have spaces from beyond ASCII, such as the no-break space. */
const isSeparator = (character: string): boolean =>
  character <= ' ' || character === ',' || (character > '~' && /\s/.test(character));

/** Reads the tokens of a text Inventor or VRML file for the parser, and keeps track of the line and column. */
export class TextScanner {
  readonly #text: string;
  #place = 0;
  #line = 1;
  #lineStart = 0;

  constructor(text: string) {
    this.#text = text.replace(/\r\n?/g, '\n');
  }

  get left(): number {
    return this.#text.length - this.#place;
  }

  /** Returns the position of the next token. */
  get at(): SourcePosition {
    this.peek();
    return { line: this.#line, column: this.#place - this.#lineStart + 1 };
  }

  #step(): void {
    if (this.#text[this.#place++] !== '\n') return;
    this.#line++;
    this.#lineStart = this.#place;
  }

  /** Skips spaces, commas and comments, and returns the next character without consuming it. Returns '' at the end. */
  peek(): string {
    for (; ; this.#step()) {
      const character = this.#text[this.#place] ?? '';
      if (character === '#') {
        const end = this.#text.indexOf('\n', this.#place);
        this.#place = (end < 0 ? this.#text.length : end) - 1;
      } else if (character === '' || !isSeparator(character)) return character;
    }
  }

  take(character: string): boolean {
    if (this.peek() !== character) return false;
    this.#place++;
    return true;
  }

  fail(wanted: string): ParseError {
    if (!this.peek()) return new ParseError(CUT_SHORT);
    const found = /^\S+/.exec(this.#text.slice(this.#place, this.#place + 20))?.[0];
    return new ParseError(`Expected ${wanted}, but found ${JSON.stringify(found)}. The rest of the file is left out.`);
  }

  #match(pattern: RegExp, wanted: string): string {
    this.peek();
    pattern.lastIndex = this.#place;
    const match = pattern.exec(this.#text)?.[0];
    if (!match) throw this.fail(wanted);
    this.#place += match.length;
    return match;
  }

  number(): number {
    const text = this.#match(NUMBER, 'a number');
    return text[0] === '-' ? -Number(text.slice(1)) : Number(text[0] === '+' ? text.slice(1) : text);
  }

  #sees(pattern: RegExp): boolean {
    pattern.lastIndex = this.#place;
    return pattern.test(this.#text);
  }

  /** Returns whether `numbers` would read anything here. */
  seesNumber(): boolean {
    return NUMBER_STARTS.includes(this.peek() || ' ') || this.#sees(NOT_A_NUMBER);
  }

  #numberOrNaN(): number {
    if (!this.#sees(NOT_A_NUMBER)) return this.number();
    this.#place = NOT_A_NUMBER.lastIndex;
    return Number.NaN;
  }

  /** Adds the numbers that come next, if any, to `list`. It is several times as fast as calling `number` for each. */
  numbers(list: FloatList): void {
    const text = this.#text;
    while (this.seesNumber()) {
      const negative = text[this.#place] === '-';
      let [end, whole, digits, point] = [this.#place + Number(negative), 0, 0, -1];
      let code = text.charCodeAt(end);
      for (; (code >= ZERO && code <= ZERO + 9) || (code === POINT && point < 0); code = text.charCodeAt(++end)) {
        if (code === POINT) point = digits;
        else {
          whole = whole * 10 + code - ZERO;
          digits++;
        }
      }
      // A double holds 15 digits exactly, so one division rounds as `Number` would. A letter may start an exponent.
      const goesOn = code === HASH || (code >= FIRST_LETTER && code !== CLOSING_BRACKET);
      if (digits === 0 || digits > 15 || goesOn) list.push(this.#numberOrNaN());
      else {
        list.push((negative ? -whole : whole) / (POWERS_OF_TEN[point < 0 ? 0 : digits - point] as number));
        this.#place = end;
      }
    }
  }

  word(): string {
    return this.#match(WORD, 'a name');
  }

  /** A string needs quotes only if it contains spaces or punctuation. */
  string(): string {
    if (!this.take('"')) return this.#match(NAME, 'a string');
    const start = this.#place;
    while (this.#text[this.#place] !== '"') {
      if (this.left <= 0) throw new ParseError(CUT_SHORT);
      if (this.#text[this.#place] === '\\') this.#step();
      this.#step();
    }
    return this.#text.slice(start, this.#place++).replace(/\\(["\\])/g, '$1');
  }

  /** Skips one token, or a pair of brackets with all that is between them. */
  skip(): void {
    let depth = 0;
    do {
      const character = this.peek();
      if (character && '{['.includes(character)) depth += Number(this.take(character));
      else if (character && '}]'.includes(character)) depth -= Number(this.take(character));
      else this.string();
    } while (depth > 0);
  }
}

/** Reads a binary Inventor file for the parser. Numbers are big-endian, and every value is padded to four bytes. */
export class BinaryScanner {
  readonly #bytes: Uint8Array;
  readonly #view: DataView;
  readonly #decoder = new TextDecoder();
  #place: number;

  constructor(bytes: Uint8Array, start: number) {
    this.#bytes = bytes;
    this.#view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
    this.#place = start;
  }

  get left(): number {
    return this.#bytes.length - this.#place;
  }

  /** A binary file counts as one line, whose columns are its bytes. */
  get at(): SourcePosition {
    return { line: 1, column: this.#place + 1 };
  }

  #advance(length: number): number {
    if (length > this.left) throw new ParseError(CUT_SHORT);
    this.#place += length;
    return this.#place - length;
  }

  integer(): number {
    return this.#view.getInt32(this.#advance(4));
  }

  float(): number {
    return this.#view.getFloat32(this.#advance(4));
  }

  double(): number {
    return this.#view.getFloat64(this.#advance(8));
  }

  /**
   * Reads the length of a list whose items take at least `bytesEach` bytes, and checks that so many fit in the file.
   */
  count(bytesEach: number): number {
    const count = this.integer();
    if (count < 0 || count * bytesEach > this.left) throw new ParseError(CUT_SHORT);
    return count;
  }

  bytes(length: number): Uint8Array {
    const start = this.#advance(Math.ceil(length / 4) * 4);
    return this.#bytes.subarray(start, start + length);
  }

  string(): string {
    return this.#decoder.decode(this.bytes(this.count(1)));
  }
}
