/** A show's tags once they are held against the table: all known, in their place, and with usable values. */
import type { SourcePosition } from '../diagnostics/diagnostic.ts';
import { TAGS, type TagName } from '../language/tags.ts';
import type { AttributeDefinition } from './definition.ts';
import type { ValueType } from './value-type.ts';

export type Values = ReadonlyMap<AttributeDefinition, unknown>;

export interface Tag {
  readonly name: TagName;
  readonly at: SourcePosition;
  readonly sourceCharacters: number;
  readonly values: Values;
  /** Undefined when the text is of no use, or is blank where a value belongs. */
  readonly content: unknown;
  readonly children: readonly Tag[];
}

export const NO_VALUES: Values = new Map();

/** The attribute's value, else its default. */
export function get<T, Default>(values: Values, attribute: AttributeDefinition<T, Default>): T | Default {
  return values.has(attribute) ? (values.get(attribute) as T) : attribute.default;
}

export function contentOf<T>(tag: Tag, type: ValueType<T>): T | null {
  return TAGS[tag.name].text === type ? ((tag.content as T | undefined) ?? null) : null;
}

export function overlaid(under: Values, over: Values): Values {
  if (over.size === 0 || under.size === 0) return over.size === 0 ? under : over;
  return new Map([...under, ...over]);
}
