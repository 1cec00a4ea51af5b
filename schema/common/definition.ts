import type { ValueType } from './value-type.ts';

/** `unplayed` is kept for a later release; `ignored` changes nothing, as in Present3D. */
export type Support = 'played' | 'unplayed' | 'ignored';

export interface AttributeDefinition<T = unknown, Default = unknown> {
  readonly type: ValueType<T>;
  /** Null where leaving the attribute out is like no value of it. */
  readonly default: Default;
  readonly doc: string;
  readonly support: Support;
}

/** By name. */
export type AttributeDefinitions = Readonly<Record<string, AttributeDefinition>>;

export interface TagDefinition<T = unknown> {
  readonly doc: string;
  readonly attributes: AttributeDefinitions;
  /** Attributes without which the tag is left out. */
  readonly required: readonly string[];
  /** Names of tags, allowed in any order and number. */
  readonly children: readonly string[];
  /** Null for a tag that holds no text. */
  readonly text: ValueType<T> | null;
  /** What an unplayed tag holds is not looked at. */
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
