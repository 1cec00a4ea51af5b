import type { SourcePosition } from '../../../schema/diagnostics/diagnostic.ts';
import { Unreadable } from '../../../schema/diagnostics/report.ts';
import { findTag, GRAMMAR } from '../../../schema/language/lookup.ts';
import type { TagName } from '../../../schema/language/tags.ts';
import { plainName } from '../../../schema/text/spelling.ts';
import { parseXml } from '../../../schema/xml/parse.ts';
import { matchAt } from '../../../schema/xml/source.ts';
import type { XmlAttribute, XmlElement } from '../../../schema/xml/tree.ts';

/** A range of characters within one line. */
export interface Span extends SourcePosition {
  /** The length in UTF-16 units. */
  readonly length: number;
}

/** A tag's name, an attribute's name or value, or an element's text. Only its first line is included. */
export interface Token extends Span {
  /** A `tag` token covers the `<` and the name. */
  readonly kind: 'tag' | 'attribute' | 'value' | 'text';
  readonly element: XmlElement;
  readonly attribute: XmlAttribute | null;
}

const TAG = /<\s*[^\s<>/]*/y;
const TEXT = /[^<]*/y;
const VALUES: Readonly<Record<string, RegExp>> = { '"': /[^"<]*/y, "'": /[^'<]*/y };
const UNQUOTED = /(?:[^\s<>"'/]|\/(?!>))*/y;
const WORD = /<\/?[^\s<>/]*|&#?\w+;|\\[a-zA-Z]+|[\p{L}\p{N}_.-]+|./uy;

/** Returns the top-level elements, or none if the text exceeds one of the parser's limits. */
function elementsOf(text: string): readonly XmlElement[] {
  try {
    return parseXml(text, GRAMMAR, () => {}).children;
  } catch (error) {
    if (error instanceof Unreadable) return [];
    throw error;
  }
}

export function attributeOf(element: XmlElement, name: string): XmlAttribute | undefined {
  return element.attributes.find((attribute) => plainName(attribute.name) === plainName(name));
}

export function isBefore(a: SourcePosition, b: SourcePosition): boolean {
  return a.line < b.line || (a.line === b.line && a.column < b.column);
}

const keyOf = ({ line, column }: SourcePosition): string => `${line}:${column}`;

/**
 * Records where each tag, attribute and value begins and ends in a show's text. The checks and live reload use it to
 * underline a problem, and the language server uses it to find what is under the cursor.
 */
export class SourceIndex {
  readonly lines: readonly string[];
  /** All the elements, each before its children. */
  readonly elements: XmlElement[] = [];
  readonly #tokens = new Map<string, Token>();
  readonly #wordLengths = new Map<string, number>();

  /** The lines of `text` must end in LF alone. Markdown has no tags, so only its lines and words are known. */
  constructor(text: string, isMarkdown = false) {
    this.lines = text.split('\n');
    for (const root of isMarkdown ? [] : elementsOf(text)) this.#add(root);
  }

  #add(element: XmlElement): void {
    const token = (kind: Token['kind'], at: SourcePosition, length: number, attribute: XmlAttribute | null): void => {
      this.#tokens.set(keyOf(at), { kind, ...at, length, element, attribute });
    };
    this.elements.push(element);
    token('tag', element.at, this.#match(TAG, element.at).length, null);
    for (const attribute of element.attributes) {
      const { at, name, valueAt } = attribute;
      const quote = this.lines[valueAt.line - 1]?.[valueAt.column - 2] ?? '';
      token('attribute', at, name.length, attribute);
      token('value', valueAt, this.#match(VALUES[quote] ?? UNQUOTED, valueAt).length, attribute);
    }
    if (element.textAt) token('text', element.textAt, this.#match(TEXT, element.textAt).trimEnd().length, null);
    for (const child of element.children) this.#add(child);
  }

  #match(pattern: RegExp, { line, column }: SourcePosition): string {
    return matchAt(pattern, this.lines[line - 1] ?? '', column - 1);
  }

  get tokens(): Token[] {
    return [...this.#tokens.values()];
  }

  /** Returns the token that starts exactly at a position. */
  tokenAt(at: SourcePosition): Token | undefined {
    return this.#tokens.get(keyOf(at));
  }

  /** Returns the token that contains a position, or else the one that ends just before it. */
  tokenAround({ line, column }: SourcePosition): Token | undefined {
    return this.tokens.findLast(
      (token) => token.line === line && token.column <= column && column <= token.column + token.length,
    );
  }

  /** Returns how many characters to underline for a diagnostic at this position. */
  lengthAt(at: SourcePosition): number {
    return this.#wordLengths.get(keyOf(at)) ?? this.tokenAt(at)?.length ?? this.#match(WORD, at).length;
  }

  /**
   * Returns the position of an attribute's value in the tag at `at`, or `at` itself if the tag lacks that attribute.
   */
  valueAt(at: SourcePosition, name: string): SourcePosition {
    const element = this.tokenAt(at)?.element;
    return (element && attributeOf(element, name)?.valueAt) ?? at;
  }

  /** Is `valueAt` for one name of an attribute that lists several. From then on, `lengthAt` knows that name's length. */
  wordAt(at: SourcePosition, attribute: string, name: string): SourcePosition {
    const start = this.valueAt(at, attribute);
    const typed = this.lines[start.line - 1]?.slice(
      start.column - 1,
      start.column - 1 + (this.tokenAt(start)?.length ?? 0),
    );
    const word = [...(typed ?? '').matchAll(/[^,\s](?:[^,]*[^,\s])?/g)].find(([each]) => each === name);
    if (!word || start === at) return start;
    const position = { line: start.line, column: start.column + word.index };
    this.#wordLengths.set(keyOf(position), name.length);
    return position;
  }

  named(...tags: TagName[]): XmlElement[] {
    return this.elements.filter(({ name }) => tags.some((tag) => tag === findTag(name)));
  }
}
