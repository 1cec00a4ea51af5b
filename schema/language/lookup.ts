import type { AttributeDefinition } from '../common/definition.ts';
import { GRAPH, MARKDOWN } from '../common/values.ts';
import { STYLE_TAGS } from '../objects/text-style.ts';
import { plainName } from '../text/spelling.ts';
import type { Grammar } from '../xml/tree.ts';
import { TAGS, type TagName } from './tags.ts';

export const TAG_NAMES = Object.keys(TAGS) as TagName[];

const BY_PLAIN_NAME = new Map(
  TAG_NAMES.map((name) => {
    const attributes = Object.entries(TAGS[name].attributes).map(([key, value]) => [plainName(key), value] as const);
    const children = new Set(TAGS[name].children.map(plainName));
    return [plainName(name), { name, attributes: new Map(attributes), children }];
  }),
);

/** Returns the table's name for a tag, whatever case and separators it was typed with. */
export function findTag(typed: string): TagName | undefined {
  return BY_PLAIN_NAME.get(plainName(typed))?.name;
}

export function findAttribute(tag: TagName, typed: string): AttributeDefinition | undefined {
  return BY_PLAIN_NAME.get(plainName(tag))?.attributes.get(plainName(typed));
}

export function parentsOf(tag: TagName): TagName[] {
  return TAG_NAMES.filter((parent) => TAGS[parent].children.includes(tag));
}

export function holdsSource(tag: TagName): boolean {
  return TAGS[tag].text === MARKDOWN || TAGS[tag].text === GRAPH;
}

export const GRAMMAR: Grammar = {
  // `a<b` and `x<i` are comparisons, so these short names count only where they look like tags.
  isTag: (plain) => BY_PLAIN_NAME.has(plain) && !Object.hasOwn(STYLE_TAGS, plain),
  canContain: (parent, child) => BY_PLAIN_NAME.get(parent)?.children.has(child) ?? false,
  holdsText(plain) {
    const name = BY_PLAIN_NAME.get(plain)?.name;
    return name !== undefined && TAGS[name].text !== null;
  },
  holdsSource(plain) {
    const name = BY_PLAIN_NAME.get(plain)?.name;
    return name !== undefined && holdsSource(name);
  },
};
