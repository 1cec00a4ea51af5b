/** A show's tags after they have been checked against the language: all are known, in place, and have usable values. */

import type { SourcePosition } from '../diagnostics/diagnostic.ts';
import type { SourceText } from '../text/source-text.ts';
import type { AttributeDefinition } from './definition.ts';
import type { Block, StyledText } from './rich-text.ts';
import type { ValueType } from './value-type.ts';

/** The values of the attributes that a tag was given, by their definitions. */
export type Values = ReadonlyMap<AttributeDefinition, unknown>;

export interface CheckedTag<Name extends string = string> {
  readonly name: Name;
  readonly at: SourcePosition;
  /** How many characters the tag takes up in the file, with its children. */
  readonly sourceCharacters: number;
  readonly values: Values;
  /** The type of text that the tag holds, or null if it holds none. */
  readonly contentType: ValueType<unknown> | null;
  /** The value of the tag's text. It is undefined if the text is unusable, or is blank where a value belongs. */
  readonly content: unknown;
  readonly children: readonly CheckedTag<Name>[];
  /** A tag that takes `<b>` and the like has its words here, with their styles. */
  readonly styled?: StyledText;
  /** A tag that holds Markdown or a graph has its text here, with the place of each character. */
  readonly source?: SourceText;
  /** A tag has these in place of its text once its Markdown has been parsed. */
  readonly blocks?: readonly Block[];
}

export const NO_VALUES: Values = new Map();

/** Returns the attribute's value, or its default if the tag does not have it. */
export function get<T, Default>(values: Values, attribute: AttributeDefinition<T, Default>): T | Default {
  return values.has(attribute) ? (values.get(attribute) as T) : attribute.default;
}

/** Returns the value of the tag's text, or null if it has none of this type. */
export function contentOf<T>(tag: CheckedTag, type: ValueType<T>): T | null {
  return tag.contentType === type ? ((tag.content as T | undefined) ?? null) : null;
}

/** Merges two sets of values. Where both have an attribute, `over` wins. */
export function overlaid(under: Values, over: Values): Values {
  if (over.size === 0 || under.size === 0) return over.size === 0 ? under : over;
  return new Map([...under, ...over]);
}
