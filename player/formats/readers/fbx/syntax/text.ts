/** Parses the text form of FBX. Indentation and line ends mean nothing in it, and `;` starts a comment. */
import { floatList } from '../../../geometry/growable-array.ts';
import type { ModelBuilder } from '../../../model/model-builder.ts';
import {
  childOf,
  exactInteger,
  type FbxRecord,
  newRecord,
  numbersIn,
  type ParsedFile,
  TOO_MANY_RECORDS,
  type Value,
} from './records.ts';

const [NEWLINE, SPACE, QUOTE, STAR, COMMA, MINUS, POINT, ZERO, COLON, SEMICOLON, OPEN, CLOSE] = [
  10, 32, 34, 42, 44, 45, 46, 48, 58, 59, 123, 125,
];
const ENTITIES: Readonly<Record<string, string>> = { '&quot;': '"', '&cr;': '\r', '&lf;': '\n' };
/** A double holds every integer of this many digits exactly. */
const EXACT_DIGITS = 15;
const POWERS_OF_TEN = Array.from({ length: EXACT_DIGITS + 1 }, (_, power) => Number(`1e${power}`));

const isDigit = (code: number): boolean => code >= ZERO && code < ZERO + 10;
const startsNumber = (code: number): boolean => isDigit(code) || code === MINUS || code === POINT;
const isInWord = (code: number): boolean =>
  code > SPACE &&
  code !== COMMA &&
  code !== COLON &&
  code !== SEMICOLON &&
  code !== QUOTE &&
  code !== OPEN &&
  code !== CLOSE;

class TextScanner {
  at = 0;
  line = 1;
  readonly text: string;

  constructor(text: string) {
    this.text = text;
  }

  /** Skips spaces, commas and comments, and returns the next character's code, which is NaN at the end. */
  peek(): number {
    for (let inComment = false; this.at < this.text.length; this.at++) {
      const code = this.text.charCodeAt(this.at);
      if (code === NEWLINE) {
        this.line++;
        inComment = false;
      } else if (code === SEMICOLON) inComment = true;
      else if (!inComment && code > SPACE && code !== COMMA) return code;
    }
    return Number.NaN;
  }

  word(): string {
    const start = this.at;
    while (isInWord(this.text.charCodeAt(this.at))) this.at++;
    return this.text.slice(start, this.at);
  }

  /** Reads a short decimal without making a string of it. A word such as `1.#INF` or `-nan` gives NaN. */
  number(): number {
    const { text, at: start } = this;
    const negative = text.charCodeAt(start) === MINUS;
    let [at, whole, digits, digitsBeforePoint] = [start + Number(negative), 0, 0, -1];
    for (; ; at++) {
      const code = text.charCodeAt(at);
      if (isDigit(code)) {
        whole = whole * 10 + code - ZERO;
        digits++;
      } else if (code === POINT && digitsBeforePoint < 0) digitsBeforePoint = digits;
      else if (isInWord(code) || digits > EXACT_DIGITS) return Number(this.word());
      else break;
    }
    this.at = at;
    const size = digitsBeforePoint < 0 ? whole : whole / (POWERS_OF_TEN[digits - digitsBeforePoint] as number);
    return negative ? -size : size;
  }

  numberOrId(): Value {
    const start = this.at;
    const value = this.number();
    if (!(Math.abs(value) > Number.MAX_SAFE_INTEGER)) return value;
    const word = this.text.slice(start, this.at);
    return /^-?\d{1,20}$/.test(word) ? exactInteger(BigInt(word)) : value;
  }

  /** Returns null if the closing quote is missing. */
  string(): string | null {
    const end = this.text.indexOf('"', this.at + 1);
    if (end < 0) return null;
    const text = this.text.slice(this.at + 1, end);
    this.at = end + 1;
    for (let at = text.indexOf('\n'); at >= 0; at = text.indexOf('\n', at + 1)) this.line++;
    return text.includes('&') ? text.replace(/&(quot|cr|lf);/g, (entity) => ENTITIES[entity] as string) : text;
  }

  /** Skips the character with this code if it comes next. */
  accept(code: number): boolean {
    if (this.peek() !== code) return false;
    this.at++;
    return true;
  }

  /** Reads an array, which looks like `*3 { a: 1,2,3 }`. Returns null if it is not closed. */
  array(): Value | null {
    this.word();
    if (!this.accept(OPEN)) return null;
    const list = floatList();
    for (let code = this.peek(); isInWord(code); code = this.peek()) {
      const value = this.number();
      if (Number.isNaN(value) && this.accept(COLON)) {
        if (list.length > 0) return null;
      } else list.push(value);
    }
    const numbers = list.values.slice(0, list.length);
    return this.accept(CLOSE) ? () => numbers : null;
  }
}

/** `text` must have LF for its line ends. */
export function parseText(text: string, builder: ModelBuilder): ParsedFile {
  const scanner = new TextScanner(text);
  const root = newRecord('', { line: 1, column: 1 });
  const open = [root];
  let current: FbxRecord | null = null;
  let count = 0;

  function readValue(code: number): Value | null {
    if (code === QUOTE) return scanner.string();
    if (code === STAR) return scanner.array();
    return startsNumber(code) ? scanner.numberOrId() : scanner.word() || null;
  }

  /** Reads a brace, a record's name or a value, and returns whether it may stand here. */
  function step(code: number): boolean {
    if (code === OPEN || code === CLOSE) {
      if (code === OPEN ? !current : open.length === 1) return false;
      if (code === OPEN && current) builder.checkNesting(open.push(current));
      else open.pop();
      scanner.at++;
      current = null;
      return true;
    }
    const { line } = scanner;
    const value = readValue(code);
    if (value === null) return false;
    if (typeof value === 'string' && code !== QUOTE && scanner.accept(COLON)) {
      if (++count > TOO_MANY_RECORDS.count) throw builder.tooLarge(TOO_MANY_RECORDS.fault);
      current = newRecord(value, { line, column: 1 });
      open.at(-1)?.children.push(current);
    } else current?.values.push(value);
    return current !== null;
  }

  let code = scanner.peek();
  while (!Number.isNaN(code) && step(code)) code = scanner.peek();
  const at = { line: scanner.line, column: 1 };
  const ended = Number.isNaN(scanner.peek());
  const cause = ended ? `it is cut short at line ${at.line}` : `line ${at.line} is not valid FBX text`;
  if (open.length > 1) root.children.pop();
  const [stated] = numbersIn(childOf(root, 'FBXHeaderExtension'), 'FBXVersion');
  const [, major = 0, minor = 0] = /^\s*; FBX (\d)\.(\d)/.exec(text) ?? [];
  return {
    root,
    version: stated ?? Number(major) * 1000 + Number(minor) * 100,
    fault: Number.isNaN(code) && open.length === 1 ? null : { cause, at },
  };
}
