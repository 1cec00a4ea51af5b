/**
 * Splits a file into tags and text, however badly it was typed. Comments, declarations and the DOCTYPE are dropped
 * here.
 */
import { MAX_NESTING, MAX_TAGS } from '../diagnostics/limits.ts';
import { counted, excerpt, Unreadable } from '../diagnostics/report.ts';
import { plainName } from '../text/spelling.ts';
import { checkValueLength, matchAt, type Source } from './source.ts';
import { type AttributeCount, NAME, readStartTag, SPACE, type Span, type StartTag } from './start-tag.ts';
import type { Grammar } from './tree.ts';

export interface EndTag extends Span {
  readonly kind: 'end';
  readonly name: string;
  readonly plain: string;
}

export interface TextRun extends Span {
  readonly kind: 'text' | 'cdata';
}

export type Token = StartTag | EndTag | TextRun;

interface Markup {
  readonly token: Token | null;
  readonly end: number;
}

/** An element makes up to four tokens: its start tag, its end tag, and the text after each. */
const MAX_TOKENS = 4 * MAX_TAGS;
/** Present3D allows spaces after the `<`. Such a tag counts only if it also ends like one, so `a < b` stays text. */
const SPACED_TAG = /\s+[A-Za-z_][\w-]*\s*(?:\/?>|\s[\w-]+\s*=\s*["'])/y;
/** This matches what follows a real tag's name, but not what follows in `a<b` or `<me@example.org>`. */
const TAG_REST = /\/?>|\s[^<>"']*[>"']/y;
const END_TAG_REST = /[^<>]*>?/y;
const DOCTYPE_HEAD = /[^[>]*/y;

export function tokensOf(source: Source, grammar: Grammar): Token[] {
  const { text } = source;
  const tokens: Token[] = [];
  let tags = 0;
  let depth = 0;
  let showHasBegun = false;
  const attributeCount = { value: 0 };
  const add = (token: Token): void => {
    if (token.kind === 'start') {
      tags++;
      if (!token.selfClosing) depth++;
      showHasBegun ||= grammar.isTag(token.plain);
    } else if (token.kind === 'end') depth--;
    if (tags > MAX_TAGS || tokens.push(token) > MAX_TOKENS) {
      throw depth > MAX_NESTING ? tooDeep(source, token) : tooManyTags(source, token);
    }
  };

  let textStart = 0;
  for (let offset = text.indexOf('<'); offset >= 0; offset = text.indexOf('<', offset)) {
    const markup = readTag(source, grammar, offset, attributeCount) ?? readSection(source, offset);
    if (!markup) {
      checkValueLength(source, textStart, ++offset);
      continue;
    }
    if (offset > textStart) add({ kind: 'text', start: textStart, end: offset });
    if (markup.token) add(markup.token);
    else if (offset > 0 && !showHasBegun && /^<\?xml[\s?]/i.test(text.slice(offset, offset + 6))) {
      source.report('text-before-declaration', source.at(0), 'There is text before <?xml …?>', 'Remove it.');
      tokens.length = 0;
    }
    textStart = offset = markup.end;
  }
  if (textStart < text.length) add({ kind: 'text', start: textStart, end: text.length });
  return tokens;
}

function readTag(source: Source, grammar: Grammar, start: number, attributeCount: AttributeCount): Markup | null {
  const { text, at, report } = source;
  if (text[start + 1] === '/') return readEndTag(source, start);
  const spaced = matchAt(SPACED_TAG, text, start + 1) !== '';
  const nameStart = start + 1 + (spaced ? matchAt(SPACE, text, start + 1).length : 0);
  const name = matchAt(NAME, text, nameStart);
  if (name === '') return null;
  if (matchAt(TAG_REST, text, nameStart + name.length) === '' && !grammar.isTag(plainName(name))) return null;
  if (spaced) report('malformed-tag', at(start), 'There is a space after <', 'Remove it.');
  const token = readStartTag(source, start, nameStart, attributeCount);
  return { token, end: token.end };
}

function readEndTag(source: Source, start: number): Markup {
  const rest = matchAt(END_TAG_REST, source.text, start + 2);
  const closed = rest.endsWith('>');
  const name = closed ? rest.slice(0, -1).trim() : matchAt(NAME, source.text, start + 2);
  const end = start + 2 + (closed ? rest : name).length;
  checkValueLength(source, start, end);
  if (!closed) source.report('malformed-tag', source.at(start), `</${excerpt(name)} has no closing >`, 'Add it.');
  return { token: { kind: 'end', start, end, name, plain: plainName(name) }, end };
}

function readSection(source: Source, start: number): Markup | null {
  const { text } = source;
  if (text.startsWith('<!--', start)) {
    const close = find(source, '-->', start, start + 4);
    const hyphens = text.indexOf('--', start + 4);
    if (hyphens >= 0 && hyphens < close) {
      source.report('hyphens-in-comment', source.at(hyphens), 'XML allows no -- in a comment', 'Write - or = instead.');
    }
    return { token: null, end: close + 3 };
  }
  if (text.startsWith('<![CDATA[', start)) {
    const close = find(source, ']]>', start, start + 9);
    return { token: { kind: 'cdata', start: start + 9, end: close }, end: close + 3 };
  }
  if (text.startsWith('<?', start)) return { token: null, end: find(source, '>', start, start) + 1 };
  if (text[start + 1] !== '!' || text.slice(start + 2, start + 9).toUpperCase() !== 'DOCTYPE') return null;
  const headEnd = start + matchAt(DOCTYPE_HEAD, text, start).length;
  return { token: null, end: find(source, '>', start, text[headEnd] === '[' ? subsetEnd(text, headEnd) : headEnd) + 1 };
}

/** Finds the `]` that ends a DOCTYPE's own declarations. */
function subsetEnd(text: string, from: number): number {
  const close = /\]\s*>/g;
  close.lastIndex = from;
  return close.exec(text)?.index ?? text.length;
}

function find(source: Source, closer: string, start: number, from: number): number {
  const close = source.text.indexOf(closer, from);
  if (close >= 0) return close;
  const message = `${excerpt(source.text.slice(start, start + 12))}… never ends, and takes the rest of the file`;
  source.report('unclosed-section', source.at(start), message, `End it with ${closer}.`);
  return source.text.length;
}

export function tooDeep(source: Source, token: Span): Unreadable {
  const message = `Tags are nested too deep: the limit is ${MAX_NESTING} levels`;
  return new Unreadable('nested-too-deep', source.at(token.start), message, 'Close each tag; a show needs few levels.');
}

function tooManyTags(source: Source, token: Span): Unreadable {
  const message = `The file has too many tags: the limit is ${counted(MAX_TAGS)}`;
  return new Unreadable('too-many-tags', source.at(token.start), message, 'Split it into several shows.');
}
