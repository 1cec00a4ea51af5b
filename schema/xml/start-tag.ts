import { MAX_ATTRIBUTES } from '../diagnostics/limits.ts';
import { counted, excerpt, Unreadable } from '../diagnostics/report.ts';
import { plainName } from '../text/spelling.ts';
import { checkValueLength, matchAt, type Source } from './source.ts';

export interface Span {
  readonly start: number;
  readonly end: number;
}

interface RawAttribute {
  readonly name: string;
  readonly start: number;
  readonly value: Span;
}

export interface StartTag extends Span {
  readonly kind: 'start';
  readonly name: string;
  readonly plain: string;
  readonly attributes: readonly RawAttribute[];
  readonly selfClosing: boolean;
}

/** Counts the attributes read so far in the file, including repeated and broken ones. */
export interface AttributeCount {
  value: number;
}

/** This matches an XML name in the alphabets of living languages. */
export const NAME = /[A-Za-z_À-ÖØ-öø-˿Ͱ-ͽΆ-῿、-퟿][\w:.\-À-ÖØ-öø-˿Ͱ-ͽΆ-῿、-퟿]*/y;
export const SPACE = /\s*/y;
const UNQUOTED = /[^\s<>"']*/y;
const UP_TO_TAG_END = /[^<>]*/y;
const JUNK = /[^\s<>][^\s<>/A-Za-z]*/y;

/** Reads the tag whose `<` is at `start` and whose name is at `nameStart`. */
export function readStartTag(source: Source, start: number, nameStart: number, count: AttributeCount): StartTag {
  const { text, at, report } = source;
  const name = matchAt(NAME, text, nameStart);
  checkValueLength(source, nameStart, nameStart + name.length);
  const attributes = new Map<string, RawAttribute>();
  const finish = (end: number, selfClosing: boolean): StartTag => {
    return {
      kind: 'start',
      start,
      end,
      name,
      plain: plainName(name),
      attributes: [...attributes.values()],
      selfClosing,
    };
  };

  for (let offset = nameStart + name.length; ; ) {
    const space = matchAt(SPACE, text, offset).length;
    offset += space;
    if (text[offset] === '>') return finish(offset + 1, false);
    if (text.startsWith('/>', offset)) return finish(offset + 2, true);
    if (offset >= text.length || text[offset] === '<') {
      report('malformed-tag', at(start), `<${excerpt(name)} has no closing >`, 'End the tag with >.');
      return finish(offset, false);
    }
    countAttribute(source, offset, count);
    const key = matchAt(NAME, text, offset);
    if (key === '') {
      const junk = matchAt(JUNK, text, offset);
      report('malformed-tag', at(offset), `${excerpt(junk)} in <${excerpt(name)}> is no attribute`, 'Remove it.');
      offset += junk.length;
      continue;
    }
    checkValueLength(source, offset, offset + key.length);
    if (space === 0) report('missing-space', at(offset), `There is no space before ${excerpt(key)}`, 'Add one.');
    const { value, end } = readValue(source, key, offset);
    const plain = plainName(key);
    if (value && attributes.delete(plain)) {
      report('repeated-attribute', at(offset), `${excerpt(key)} is repeated; the last one counts`, 'Keep only one.');
    }
    if (value) attributes.set(plain, { name: key, start: offset, value });
    offset = end;
  }
}

function countAttribute(source: Source, offset: number, count: AttributeCount): void {
  if (++count.value <= MAX_ATTRIBUTES) return;
  const message = `The file has too many attributes: the limit is ${counted(MAX_ATTRIBUTES)}`;
  throw new Unreadable('too-many-attributes', source.at(offset), message, 'Split it into several shows.');
}

function readValue(source: Source, key: string, keyStart: number): { value: Span | null; end: number } {
  const { text, at, report } = source;
  const keyEnd = keyStart + key.length;
  const equals = keyEnd + matchAt(SPACE, text, keyEnd).length;
  if (text[equals] !== '=') {
    report('missing-value', at(keyStart), `${excerpt(key)} has no value`, `Write ${excerpt(key)}="…", or remove it.`);
    return { value: null, end: keyEnd };
  }
  const first = equals + 1 + matchAt(SPACE, text, equals + 1).length;
  const quoted = text[first] === '"' || text[first] === "'";
  const close = quoted ? closingQuote(text, first) : null;
  if (close !== null) return { value: { start: first + 1, end: close }, end: close + 1 };

  const start = quoted ? first + 1 : first;
  let end = start + matchAt(quoted ? UP_TO_TAG_END : UNQUOTED, text, start).length;
  if (end > start && text.startsWith('/>', end - 1)) end--;
  const advice = `Write ${excerpt(key)}="${excerpt(text.slice(start, end))}".`;
  if (quoted) report('unclosed-value', at(first), `The value of ${excerpt(key)} has no closing quote`, advice);
  else report('unquoted-value', at(first), `The value of ${excerpt(key)} is not in quotes`, advice);
  return { value: { start, end }, end };
}

/**
 * Finds the quote that closes a value. Returns null if there is none, or if the next quote opens a value in a later
 * tag.
 */
function closingQuote(text: string, open: number): number | null {
  const close = text.indexOf(text.charAt(open), open + 1);
  if (close < 0) return null;
  const value = text.slice(open + 1, close);
  const tagEnd = value.indexOf('>');
  return tagEnd >= 0 && value.includes('<', tagEnd) && value.trimEnd().endsWith('=') ? null : close;
}
