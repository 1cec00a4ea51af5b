/**
 * Generates an XML Schema from the language's table. It accepts only the usual spelling of tags and attributes, but
 * keywords in any case.
 */

import type { ValueType } from '../common/value-type.ts';
import {
  type AttributeGroup,
  attributeGroups,
  describeAttribute,
  describeTag,
  uniqueNamer,
} from '../language/describe.ts';
import { TAG_NAMES } from '../language/lookup.ts';
import { TAGS, type TagName } from '../language/tags.ts';

const INTEGER = '[+\\-]?[0-9]+';
const NUMBER = '[+\\-]?([0-9]+(\\.[0-9]*)?|\\.[0-9]+)([eE][+\\-]?[0-9]+)?';

type TypeName = (type: ValueType<unknown>, usedBy: string) => string;

function escaped(text: string): string {
  return text.replaceAll('&', '&amp;').replaceAll('<', '&lt;').replaceAll('"', '&quot;');
}

/** Returns the lines of one element of the schema. */
function xs(name: string, attributes: Record<string, string> = {}, ...children: string[][]): string[] {
  const start = `<xs:${name}${Object.entries(attributes).reduce((all, [key, value]) => `${all} ${key}="${escaped(value)}"`, '')}`;
  const inner = children.flat().map((line) => `  ${line}`);
  return inner.length === 0 ? [`${start}/>`] : [`${start}>`, ...inner, `</xs:${name}>`];
}

function documented(text: string): string[] {
  return [`<xs:annotation><xs:documentation>${escaped(text)}</xs:documentation></xs:annotation>`];
}

function inAnyCase(word: string): string {
  return word.replace(/[a-z]|[ _-]|[^\d]/gi, (character) => {
    if (/[a-z]/i.test(character)) return `[${character.toLowerCase()}${character.toUpperCase()}]`;
    return /[ _-]/.test(character) ? '[ _\\-]?' : character.replace(/[.\\?*+{}()[\]|]/, '\\$&');
  });
}

/** Returns the patterns that a value must match, or null for a type that takes any text. */
function patternsOf({ kind, keywords, counts }: ValueType<unknown>): string[] | null {
  const words = keywords.map(inAnyCase);
  if (kind === 'color') words.push('#[0-9a-fA-F]{3,8}');
  if (kind === 'keyword') return words;
  if (kind === 'integer') return [INTEGER, ...words];
  if (kind !== 'number' && kind !== 'numbers' && kind !== 'color') return null;
  const more = counts?.map((count) => `{${count - 1}}`) ?? ['*'];
  return [...more.map((times) => (times === '{0}' ? NUMBER : `${NUMBER}([ ,]+${NUMBER})${times}`)), ...words];
}

/** Editors offer the listed words, and accept whatever matches the patterns. An empty value counts as no value. */
function simpleType(name: string, type: ValueType<unknown>): string[] {
  const restricted = (facet: string, values: readonly string[]): string[] =>
    xs('simpleType', {}, xs('restriction', { base: 'xs:token' }, ...values.map((value) => xs(facet, { value }))));
  const patterns = patternsOf(type);
  const listed = type.keywords.length > 0 ? restricted('enumeration', type.keywords) : [];
  return xs(
    'simpleType',
    { name },
    xs('union', {}, listed, restricted('pattern', patterns ? [...patterns, ' ?'] : ['.*'])),
  );
}

function attributeLines({ attributes }: AttributeGroup, required: readonly string[], typeName: TypeName): string[] {
  return attributes.flatMap(([name, definition]) =>
    xs(
      'attribute',
      { name, type: typeName(definition.type, name), ...(required.includes(name) && { use: 'required' }) },
      documented(describeAttribute(definition)),
    ),
  );
}

function complexType(
  tag: TagName,
  groups: readonly AttributeGroup[],
  typeName: TypeName,
  named: { name?: string } = {},
): string[] {
  const { support, text, children, required } = TAGS[tag];
  const any = { minOccurs: '0', maxOccurs: 'unbounded' };
  if (support === 'unplayed') {
    const skip = { processContents: 'skip' };
    return xs(
      'complexType',
      { ...named, mixed: 'true' },
      xs('sequence', {}, xs('any', { ...any, ...skip })),
      xs('anyAttribute', skip),
    );
  }
  const attributes = groups
    .filter(({ tags }) => tags.includes(tag))
    .flatMap((group) =>
      group.attributes.some(([name]) => required.includes(name))
        ? attributeLines(group, required, typeName)
        : xs('attributeGroup', { ref: group.name }),
    );
  if (children.length > 0) {
    return xs(
      'complexType',
      text ? { ...named, mixed: 'true' } : named,
      xs('choice', any, ...children.map((ref) => xs('group', { ref }))),
      attributes,
    );
  }
  const base = text ? typeName(text, tag) : 'blank';
  return xs('complexType', named, xs('simpleContent', {}, xs('extension', { base }, attributes)));
}

export function generateXsd(notice: string): string {
  const typeNames = new Map<ValueType<unknown>, string>();
  const namer = uniqueNamer();
  const typeName: TypeName = (type, usedBy) => {
    if (type.keywords.length === 0 && !patternsOf(type)) return 'xs:string';
    const name = typeNames.get(type) ?? namer(`like-${usedBy}`);
    typeNames.set(type, name);
    return name;
  };
  const groups = attributeGroups();
  // Only the roots of a show and a theme are global elements, so that no other tag passes for one.
  const tags = TAG_NAMES.flatMap((name) => {
    const help = documented(describeTag(TAGS[name]));
    const inGroup = (element: string[]): string[] => xs('group', { name }, xs('sequence', {}, element));
    if (TAGS[name].children.includes(name)) {
      // A tag that may hold itself needs a named type, because libxml2 takes a group within itself for a circle.
      const type = `in-${name}`;
      return [...inGroup(xs('element', { name, type }, help)), ...complexType(name, groups, typeName, { name: type })];
    }
    const element = xs('element', { name }, help, complexType(name, groups, typeName));
    return name === 'presentation' || name === 'theme' ? element : inGroup(element);
  });
  const shared = groups.flatMap((group) =>
    xs('attributeGroup', { name: group.name }, attributeLines(group, [], typeName)),
  );
  const types = [...typeNames].flatMap(([type, name]) => simpleType(name, type));
  const blank = xs(
    'simpleType',
    { name: 'blank' },
    xs('restriction', { base: 'xs:token' }, xs('length', { value: '0' })),
  );
  const schema = xs(
    'schema',
    { 'xmlns:xs': 'http://www.w3.org/2001/XMLSchema', version: '1' },
    tags,
    shared,
    types,
    blank,
  );
  return ['<?xml version="1.0" encoding="UTF-8"?>', `<!-- ${notice} -->`, ...schema, ''].join('\n');
}
