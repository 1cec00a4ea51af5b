/** A show as it was typed: where each name and value begins and ends. */
import type { SourcePosition } from '../../../schema/diagnostics/diagnostic.ts';
import { Unreadable } from '../../../schema/diagnostics/report.ts';
import { findTag, GRAMMAR } from '../../../schema/language/lookup.ts';
import type { TagName } from '../../../schema/language/tags.ts';
import { plainName } from '../../../schema/text/spelling.ts';
import { parseXml } from '../../../schema/xml/parse.ts';
import { matchAt } from '../../../schema/xml/source.ts';
import type { XmlAttribute, XmlElement } from '../../../schema/xml/tree.ts';

/** A stretch of one line. */
export interface Span extends SourcePosition {
  /** In UTF-16 units. */
  readonly length: number;
}

export interface Token extends Span {
  /** A `tag` is the `<` and the name. */
  readonly kind: 'tag' | 'attribute' | 'value' | 'text';
  readonly element: XmlElement;
  readonly attribute: XmlAttribute | null;
}

const TAG = /<\s*[^\s<>/]*/y;
const TEXT = /[^<]*/y;
const VALUES: Readonly<Record<string, RegExp>> = { '"': /[^"<]*/y, "'": /[^'<]*/y };
const UNQUOTED = /(?:[^\s<>"'/]|\/(?!>))*/y;
const WORD = /<\/?[^\s<>/]*|&#?\w+;|[\p{L}\p{N}_.-]+|./uy;

/** The file's tags; none beyond one of the reader's limits. */
export function elementsOf(text: string): readonly XmlElement[] {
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

export class SourceIndex {
  readonly lines: readonly string[];
  readonly roots: readonly XmlElement[];
  /** Each before those that it holds. */
  readonly elements: XmlElement[] = [];
  readonly #tokens = new Map<string, Token>();

  /** The lines of `text` end in LF. */
  constructor(text: string) {
    this.lines = text.split('\n');
    this.roots = elementsOf(text);
    for (const root of this.roots) this.#add(root);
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

  tokenAt(at: SourcePosition): Token | undefined {
    return this.#tokens.get(keyOf(at));
  }

  /** The one that holds the place, or else ends just before it. */
  tokenAround({ line, column }: SourcePosition): Token | undefined {
    return this.tokens.findLast(
      (token) => token.line === line && token.column <= column && column <= token.column + token.length,
    );
  }

  /** How much a diagnostic at that place is about. */
  lengthAt(at: SourcePosition): number {
    return this.tokenAt(at)?.length ?? this.#match(WORD, at).length;
  }

  /** Where the tag at `at` has the value of an attribute, or `at` if it has none. */
  valueAt(at: SourcePosition, name: string): SourcePosition {
    const element = this.tokenAt(at)?.element;
    return (element && attributeOf(element, name)?.valueAt) ?? at;
  }

  named(...tags: TagName[]): XmlElement[] {
    return this.elements.filter(({ name }) => tags.some((tag) => tag === findTag(name)));
  }
}
