/** How tags and attributes are defined. Their `doc` texts go into the XSD, the reference page and editors. */

import type { ValueType } from './value-type.ts';

/** An `unplayed` feature is left for a later release. An `ignored` one has no effect, in Present3D or here. */
export type Support = 'played' | 'unplayed' | 'ignored';

export interface AttributeDefinition<T = unknown, Default = unknown> {
  readonly type: ValueType<T>;
  /** The value that stands in for a missing attribute. It is null if leaving the attribute out is unlike any value. */
  readonly default: Default;
  readonly doc: string;
  readonly support: Support;
}

/** A tag's attributes, by name. */
export type AttributeDefinitions = Readonly<Record<string, AttributeDefinition>>;

export interface TagDefinition<T = unknown> {
  readonly doc: string;
  readonly attributes: AttributeDefinitions;
  /** A tag that lacks one of these attributes is left out. */
  readonly required: readonly string[];
  /** The names of the tags that it may hold, in any order and number. */
  readonly children: readonly string[];
  /** The type of its text, or null if it holds no text. */
  readonly text: ValueType<T> | null;
  /** The reader does not look inside a tag that is unplayed. */
  readonly support: Support;
}

export function optional<T>(type: ValueType<T>, doc: string): AttributeDefinition<T, null> {
  return { type, default: null, doc, support: 'played' };
}

export function defaulted<T>(type: ValueType<T>, value: NoInfer<T>, doc: string): AttributeDefinition<T, T> {
  return { type, default: value, doc, support: 'played' };
}

export function withSupport(support: Support, attributes: AttributeDefinitions): AttributeDefinitions {
  return Object.fromEntries(Object.entries(attributes).map(([name, definition]) => [name, { ...definition, support }]));
}

export function tag<T = never>(doc: string, parts: Partial<Omit<TagDefinition<T>, 'doc'>> = {}): TagDefinition<T> {
  return { doc, attributes: {}, required: [], children: [], text: null, support: 'played', ...parts };
}
