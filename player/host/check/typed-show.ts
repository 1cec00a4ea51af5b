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

export interface Mark extends Span {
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

export class TypedShow {
  readonly lines: readonly string[];
  readonly roots: readonly XmlElement[];
  /** Each before those that it holds. */
  readonly elements: XmlElement[] = [];
  readonly #marks = new Map<string, Mark>();

  /** The lines of `text` end in LF. */
  constructor(text: string) {
    this.lines = text.split('\n');
    this.roots = elementsOf(text);
    for (const root of this.roots) this.#add(root);
  }

  #add(element: XmlElement): void {
    const mark = (kind: Mark['kind'], at: SourcePosition, length: number, attribute: XmlAttribute | null): void => {
      this.#marks.set(keyOf(at), { kind, ...at, length, element, attribute });
    };
    this.elements.push(element);
    mark('tag', element.at, this.#match(TAG, element.at).length, null);
    for (const attribute of element.attributes) {
      const { at, name, valueAt } = attribute;
      const quote = this.lines[valueAt.line - 1]?.[valueAt.column - 2] ?? '';
      mark('attribute', at, name.length, attribute);
      mark('value', valueAt, this.#match(VALUES[quote] ?? UNQUOTED, valueAt).length, attribute);
    }
    if (element.textAt) mark('text', element.textAt, this.#match(TEXT, element.textAt).trimEnd().length, null);
    for (const child of element.children) this.#add(child);
  }

  #match(pattern: RegExp, { line, column }: SourcePosition): string {
    return matchAt(pattern, this.lines[line - 1] ?? '', column - 1);
  }

  get marks(): Mark[] {
    return [...this.#marks.values()];
  }

  markAt(at: SourcePosition): Mark | undefined {
    return this.#marks.get(keyOf(at));
  }

  /** The one that holds the place, or else ends just before it. */
  markAround({ line, column }: SourcePosition): Mark | undefined {
    return this.marks.findLast(
      (mark) => mark.line === line && mark.column <= column && column <= mark.column + mark.length,
    );
  }

  /** How much a diagnostic at that place is about. */
  lengthAt(at: SourcePosition): number {
    return this.markAt(at)?.length ?? this.#match(WORD, at).length;
  }

  /** Where the tag at `at` has the value of an attribute, or `at` if it has none. */
  valueAt(at: SourcePosition, name: string): SourcePosition {
    const element = this.markAt(at)?.element;
    return (element && attributeOf(element, name)?.valueAt) ?? at;
  }

  named(...tags: TagName[]): XmlElement[] {
    return this.elements.filter(({ name }) => tags.some((tag) => tag === findTag(name)));
  }
}
