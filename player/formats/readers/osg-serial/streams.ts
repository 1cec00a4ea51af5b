/** Puts `.osgt` and `.osgb` behind one interface. They hold the same sequence of values, as text or in binary. */
import type { SourcePosition } from '../../../../schema/diagnostics/diagnostic.ts';
import type { ModelBuilder } from '../../model/model-builder.ts';
import type { BinaryReader } from './binary-reader.ts';
import type { Numbers, Scalar } from './objects.ts';

export interface Stream {
  readonly at: SourcePosition;
  readonly failed: boolean;
  /** This is null for a text file. */
  readonly bytes: BinaryReader | null;
  number(scalar: Scalar): number;
  numbers(scalar: Scalar, count: number): Numbers;
  count(): number;
  flag(): boolean;
  string(): string;
  /** Reads an enum constant, which is a name in a text file and a number in a binary one. */
  constant(): string | number;
  /** Skips a word that only a text file has. */
  label(): void;
  open(): void;
  /**
   * Skips to the end of the current pair of braces. Returns false for a binary file that does not say where that is.
   */
  close(): boolean;
  /** Skips the value of a property whose name has just been read, if the file says where that ends. */
  skipUnknown?(): void;
  /** Returns the next word without consuming it, or '' for a binary file. */
  peek(): string;
  fail(message?: string): void;
}

/**
 * `sizeBytes` is the size of the length field that stands for an opening brace, or 0 if the file has no such fields.
 */
export function binaryStream(bytes: BinaryReader, sizeBytes: 0 | 4 | 8): Stream {
  const ends: number[] = [];
  return {
    get at() {
      return bytes.at;
    },
    get failed() {
      return bytes.failed;
    },
    bytes,
    number: (scalar) => bytes.number(scalar),
    numbers: (scalar, count) => bytes.numbers(scalar, count),
    count: () => bytes.count(),
    flag: () => bytes.number('u8') !== 0,
    string: () => bytes.string(),
    constant: () => bytes.number('i32'),
    label() {},
    open() {
      if (sizeBytes) ends.push(bytes.offset + (sizeBytes === 8 ? bytes.long() : bytes.number('u32')));
    },
    close() {
      if (sizeBytes) bytes.take((ends.pop() ?? 0) - bytes.offset);
      return sizeBytes > 0;
    },
    peek: () => '',
    fail: (message) => bytes.fail(message),
  };
}

export function textStream(text: string, builder: ModelBuilder): Stream {
  let [offset, line, lineStart, failed] = [0, 1, 0, false];

  function skipSpace(): void {
    for (; text.charCodeAt(offset) <= 32; offset++)
      if (text[offset] === '\n') [line, lineStart] = [line + 1, offset + 1];
  }
  function fail(message = 'The file is damaged or cut short here; the rest of it is left out.'): void {
    if (!failed) builder.warnDamaged({ line, column: offset - lineStart + 1 }, message);
    failed = true;
  }
  function peek(): string {
    skipSpace();
    let end = offset;
    while (text.charCodeAt(end) > 32) end++;
    if (end === offset) fail();
    return failed ? '' : text.slice(offset, end);
  }
  function string(): string {
    const word = peek();
    if (!word.startsWith('"')) {
      offset += word.length;
      return word;
    }
    const start = ++offset;
    for (; offset < text.length && text[offset] !== '"'; offset++) {
      if (text[offset] === '\\') offset++;
      if (text[offset] === '\n') [line, lineStart] = [line + 1, offset + 1];
    }
    return text.slice(start, offset++).replace(/\\(.)/gs, '$1');
  }
  function number(): number {
    const word = string();
    const value = Number(word);
    if (Number.isNaN(value) && !/nan|inf|#/i.test(word)) fail();
    return failed ? 0 : value;
  }
  function count(): number {
    const value = number();
    if (!(Number.isInteger(value) && value >= 0 && value <= text.length - offset)) fail();
    return failed ? 0 : value;
  }
  return {
    get at() {
      skipSpace();
      return { line, column: offset - lineStart + 1 };
    },
    get failed() {
      return failed;
    },
    bytes: null,
    number,
    numbers(_, wanted) {
      if (wanted * 2 > text.length - offset) fail();
      return new Float64Array(failed ? 0 : wanted).map(number);
    },
    count,
    flag: () => string() === 'TRUE',
    string,
    constant: string,
    label: string,
    open() {
      if (string() !== '{') fail();
    },
    close() {
      for (let depth = 1; depth > 0 && !failed; string()) depth += Number(peek() === '{') - Number(peek() === '}');
      return true;
    },
    peek,
    fail,
  };
}
