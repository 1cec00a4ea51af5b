import type { ReaderCode } from '../diagnostics/codes.ts';
import type { SourcePosition } from '../diagnostics/diagnostic.ts';
import { excerpt } from '../diagnostics/report.ts';
import { readNumbersWhere } from '../text/numbers.ts';
import { plainName } from '../text/spelling.ts';

/** The type of an attribute's value or of a tag's text. */
export interface ValueType<T> {
  readonly kind: 'text' | 'name' | 'file' | 'keyword' | 'integer' | 'number' | 'numbers' | 'color' | 'key';
  /** Completes the sentence "It takes …". */
  readonly takes: string;
  /** The words that it takes. If its kind is `keyword`, it takes nothing else. */
  readonly keywords: readonly string[];
  /** How many numbers it takes, if that is fixed. */
  readonly counts?: readonly number[];
  /** This is set if an empty value means "none". For any other type, an empty attribute is as good as absent. */
  readonly takesBlank?: true;
  /** Reads a value from its text. Returns undefined if the text cannot be used. */
  readonly read: (text: string, place: ValueContext) => T | undefined;
}

export interface ValueContext {
  readonly at: SourcePosition;
  /** Reports a value that is used, but perhaps not as the author meant. The remark follows the value in the message. */
  readonly warn: (code: ReaderCode, remark: string, advice?: string) => void;
}

export function keywords<const T>(meanings: Readonly<Record<string, T>>): ValueType<T> {
  const words = Object.keys(meanings);
  const plain = new Map(Object.entries(meanings).map(([word, meaning]) => [plainName(word), meaning]));
  const takes = words.length > 1 ? `${words.slice(0, -1).join(', ')} or ${words.at(-1)}` : words.join('');
  return { kind: 'keyword', takes, keywords: words, read: (text) => plain.get(plainName(text)) };
}

/** Makes a type that reads a keyword if the text is one, and otherwise a value of `type`. */
export function orKeywords<T, const Word>(
  type: ValueType<T>,
  meanings: Readonly<Record<string, Word>>,
): ValueType<T | Word> {
  const words = keywords(meanings);
  return {
    ...type,
    takes: `${type.takes}, or ${words.takes}`,
    keywords: [...type.keywords, ...words.keywords],
    read: (text, place) => words.read(text, place) ?? type.read(text, place),
  };
}

/** Reads as many numbers as are expected. As in Present3D, what follows them is left out. */
export function expectedNumbers(
  text: string,
  place: ValueContext,
  isExpected: (count: number) => boolean,
): number[] | null {
  const { values, comma, rest } = readNumbersWhere(text, isExpected);
  let count = values.length;
  while (count > 0 && !isExpected(count)) count--;
  if (count === 0) return null;
  const used = values.slice(0, count);
  const reading = (): string => excerpt(used.slice(0, 30).join(' '));
  const advice = 'Write decimals with a point, and part numbers with spaces.';
  if (comma === 'decimal') place.warn('decimal-comma', `is read with decimal commas, as ${reading()}`, advice);
  if (comma === 'ambiguous') {
    place.warn(
      'ambiguous-comma',
      `is ambiguous, as a comma could be a decimal point; it is read as ${reading()}`,
      advice,
    );
  }
  if (count < values.length || rest !== '') place.warn('bad-value', `is read as ${reading()}, without the rest`);
  return used;
}

/**
 * Makes a type of a few numbers. `convert` always gets one of the `counts`, so any default that it has for a required
 * number only satisfies the compiler.
 */
export function numbers<T>(
  counts: readonly number[],
  takes: string,
  convert: (values: number[], place: ValueContext) => T | undefined,
): ValueType<T> {
  const read = (text: string, place: ValueContext): T | undefined => {
    const values = expectedNumbers(text, place, (count) => counts.includes(count));
    return values ? convert(values, place) : undefined;
  };
  return { kind: counts.every((count) => count === 1) ? 'number' : 'numbers', takes, keywords: [], counts, read };
}

export function numberWhere(takes: string, isAllowed: (value: number) => boolean): ValueType<number> {
  return numbers([1], takes, ([value = 0]) => (isAllowed(value) ? value : undefined));
}
