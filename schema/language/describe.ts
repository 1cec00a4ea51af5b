/** Describes the language's table in words, for the XSD, the reference page and an editor's help. */
import type { AttributeDefinition, Support, TagDefinition } from '../common/definition.ts';
import type { ValueType } from '../common/value-type.ts';
import { TAG_NAMES } from './lookup.ts';
import { TAGS, type TagName } from './tags.ts';

const SUPPORT: Record<Support, string> = { played: '', unplayed: ' Not played yet.', ignored: ' No effect here.' };

export function summaryOf({ doc, support }: AttributeDefinition | TagDefinition): string {
  return doc + SUPPORT[support];
}

/**
 * Returns the attribute's default as an author would type it, or null if leaving the attribute out is unlike any value.
 */
export function defaultOf({ type, default: value }: AttributeDefinition): string | null {
  const word = type.keywords.find((each) => JSON.stringify(meaningOf(type, each)) === JSON.stringify(value));
  if (word !== undefined) return word;
  if (typeof value === 'number' || typeof value === 'string') return String(value) || null;
  return Array.isArray(value) && value.length > 0 ? value.join(' ') : null;
}

function meaningOf(type: ValueType<unknown>, word: string): unknown {
  return type.read(word, { at: { line: 1, column: 1 }, warn: () => {} });
}

export function describeAttribute(attribute: AttributeDefinition): string {
  const value = defaultOf(attribute);
  return `${summaryOf(attribute)} It takes ${attribute.type.takes}.${value === null ? '' : ` Default: ${value}.`}`;
}

export function describeTag(tag: TagDefinition): string {
  return summaryOf(tag) + (tag.text ? ` Its text is ${tag.text.takes}.` : '');
}

export interface AttributeGroup {
  /** A group is named after its first attribute, with a number added if an earlier group has that name. */
  readonly name: string;
  readonly tags: readonly TagName[];
  readonly attributes: (readonly [name: string, definition: AttributeDefinition])[];
}

/** Lists each attribute once, grouped with the others that belong to exactly the same tags. */
export function attributeGroups(): AttributeGroup[] {
  const uses = new Map<string, { entry: readonly [string, AttributeDefinition]; tags: TagName[] }>();
  for (const tag of TAG_NAMES) {
    for (const entry of Object.entries(TAGS[tag].attributes)) {
      const key = `${entry[0]} ${describeAttribute(entry[1])}`;
      uses.set(key, { entry, tags: [...(uses.get(key)?.tags ?? []), tag] });
    }
  }
  const groups = new Map<string, AttributeGroup>();
  const namer = uniqueNamer();
  for (const { entry, tags } of uses.values()) {
    const group = groups.get(tags.join()) ?? { name: namer(entry[0]), tags, attributes: [] };
    group.attributes.push(entry);
    groups.set(tags.join(), group);
  }
  return [...groups.values()];
}

export function uniqueNamer(): (name: string) => string {
  const counts = new Map<string, number>();
  return (name) => {
    const count = (counts.get(name) ?? 0) + 1;
    counts.set(name, count);
    return count === 1 ? name : `${name}-${count}`;
  };
}
