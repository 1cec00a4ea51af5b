/** Generates the reference page, `docs/language.md`, from the language's table. */
import { type AttributeGroup, attributeGroups, defaultOf, summaryOf } from '../language/describe.ts';
import { TAG_NAMES } from '../language/lookup.ts';
import { TAGS, type TagName } from '../language/tags.ts';

const INTRODUCTION = `# The language

This page lists every tag and attribute. [Writing a show](writing-a-show.md) teaches them by example, and
[Reading](reading.md) says which other spellings are accepted. A tag may hold its children in any order and number.`;

const code = (name: string): string => `\`${name}\``;

function table(heads: readonly string[], rows: readonly (readonly string[])[]): string {
  const line = (cells: readonly string[]): string =>
    `| ${cells.map((cell) => cell.replace(/[|*<]/g, '\\$&')).join(' | ')} |`;
  return [heads, heads.map(() => '---'), ...rows].map(line).join('\n');
}

function nesting(): string {
  const parents = new Map<string, TagName[]>();
  for (const tag of TAG_NAMES.filter((each) => TAGS[each].children.length > 0)) {
    const children = TAGS[tag].children.map(code).join(', ');
    parents.set(children, [...(parents.get(children) ?? []), tag]);
  }
  return table(
    ['Inside these tags', 'These tags may appear'],
    [...parents].map(([children, tags]) => [tags.map(code).join(', '), children]),
  );
}

function tagRow(tag: TagName, groups: readonly AttributeGroup[]): string[] {
  const { text, required } = TAGS[tag];
  const links = groups
    .filter(({ tags }) => tags.includes(tag))
    .filter(({ attributes }) => attributes.some(([, { support }]) => support === 'played'))
    .map(({ name, attributes }) => `[${attributes[0]?.[0]}${attributes.length > 1 ? '…' : ''}](#${name})`);
  const needs = required.length > 0 ? ` It needs ${required.map(code).join(', ')}.` : '';
  return [code(tag), summaryOf(TAGS[tag]) + needs, text?.takes ?? '', links.join(', ')];
}

function groupSection({ name, tags, attributes }: AttributeGroup): string {
  const rows = attributes.map(([key, definition]) => {
    const value = defaultOf(definition);
    return [code(key), summaryOf(definition), definition.type.takes, value === null ? '' : code(value)];
  });
  return `### ${name}\n\nThis group applies to ${tags.map(code).join(', ')}.\n\n${table(['Attribute', 'What it does', 'What it takes', 'Default'], rows)}`;
}

export function generateReference(notice: string): string {
  const groups = attributeGroups();
  const sections = [
    `<!-- ${notice} -->`,
    INTRODUCTION,
    '## What goes where',
    nesting(),
    '## Tags',
    table(
      ['Tag', 'What it is', 'Its text', 'Attributes'],
      TAG_NAMES.map((tag) => tagRow(tag, groups)),
    ),
    '## Attributes',
    'Attributes that apply to the same tags form a group, which is named after its first attribute.',
    ...groups.map(groupSection),
  ];
  return `${sections.join('\n\n')}\n`;
}
