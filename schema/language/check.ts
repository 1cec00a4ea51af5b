import { ACCESS, IN_BOX, MOTION, PLACE, SHAPE } from '../common/attributes.ts';
import { NO_VALUES, type Values } from '../common/checked-tag.ts';
import type { AttributeDefinition, TagDefinition } from '../common/definition.ts';
import { isModelFile, isVolumeName } from '../common/file-types.ts';
import type { InlinePicture } from '../common/rich-text.ts';
import type { ValueType } from '../common/value-type.ts';
import { TEXT } from '../common/values.ts';
import type { SourcePosition } from '../diagnostics/diagnostic.ts';
import { excerpt, type Report } from '../diagnostics/report.ts';
import { nearestWord } from '../text/suggest.ts';
import type { XmlAttribute, XmlElement } from '../xml/tree.ts';
import { findAttribute, findTag, holdsSource, parentsOf, TAG_NAMES } from './lookup.ts';
import { styledTextOf } from './styled-text.ts';
import type { Tag } from './tags.ts';
import { TAGS, type TagName } from './tags.ts';

const XML_ATTRIBUTE = /^(xmlns$|xmlns:|xsi:|xml:)/;
const RIVALS = [
  ['fade', 'animation_material'],
  ['path', 'camera_path'],
  ...(['position', 'coordinate_frame', 'scale', 'scale_x', 'scale_y', 'scale_z', 'width', 'height'] as const).map(
    (name) => [name, 'box'] as const,
  ),
] as const;
const RIVAL_ATTRIBUTES = { ...PLACE, ...SHAPE, ...MOTION, ...IN_BOX };
const UNKNOWN_ADVICE = 'Check its spelling, or remove it.';
const UNPLAYED_ADVICE = 'The rest of the show plays without it.';

/** Checks an element and its children against the language's table. Only what does not fit is reported and left out. */
export function checkElement(element: XmlElement, name: TagName, report: Report): Tag {
  const { at, sourceCharacters } = element;
  if (TAGS[name].support === 'unplayed') {
    report('not-played', at, `<${name}> is not played yet`, UNPLAYED_ADVICE);
    return { name, at, sourceCharacters, values: NO_VALUES, contentType: null, content: undefined, children: [] };
  }
  const values = checkAttributes(element, name, report);
  return { name, at, sourceCharacters, values, contentType: TAGS[name].text, ...checkContent(element, name, report) };
}

function checkContent(
  element: XmlElement,
  name: TagName,
  report: Report,
): Pick<Tag, 'content' | 'children' | 'source' | 'styled'> {
  const { text, marks } = element;
  if (holdsSource(name)) return { content: text, children: [], source: { text, marks } };
  if (TAGS[name].text === TEXT && TAGS[name].children.length > 0) {
    const styled = styledTextOf(element, report, (inner, innerName) =>
      belongsIn(inner, innerName, name, report) ? checkAttributes(inner, innerName, report) : null,
    );
    return { content: styled.text, children: [], styled };
  }
  return {
    content: checkText(element, name, report),
    children: element.children.flatMap((child) => checkChild(child, name, report) ?? []),
  };
}

/** Makes an element that was not typed as XML. */
export function elementOf(name: TagName, at: SourcePosition, text = ''): XmlElement {
  const content = { text, textAt: text.trim() === '' ? null : at, breaks: [], marks: [], children: [] };
  return { name, at, end: at, sourceCharacters: text.length, attributes: [], offsetInParent: 0, ...content };
}

/** Makes the `<image>`, `<model>` or `<volume>` that a picture in Markdown stands for. */
export function tagOfPicture(
  { file, alt, caption }: Pick<InlinePicture, 'file' | 'alt' | 'caption'>,
  report: Report,
): Tag {
  const { at } = file;
  const name = isVolumeName(file.name) ? 'volume' : isModelFile(file.name) ? 'model' : 'image';
  const attributes = Object.entries({ alt: alt || caption, caption }).map(([key, value]) => ({
    name: key,
    value,
    at,
    valueAt: at,
  }));
  return checkElement({ ...elementOf(name, at, file.name), attributes }, name, report);
}

function belongsIn({ at }: XmlElement, name: TagName, parent: TagName, report: Report): boolean {
  if (TAGS[parent].children.includes(name)) return true;
  const homes = parentsOf(name).map((home) => `<${home}>`);
  const advice = homes.length > 0 ? `Move it into one of ${homes.join(', ')}.` : 'A file has one, around all else.';
  report('misplaced-tag', at, `<${name}> does not belong in <${parent}>, and is left out`, advice);
  return false;
}

function checkChild(element: XmlElement, parent: TagName, report: Report): Tag | null {
  const name = findTag(element.name);
  if (!name) {
    report(
      'unknown-tag',
      element.at,
      `<${excerpt(element.name)}> is not a known tag, and is left out`,
      UNKNOWN_ADVICE,
      () => nearestWord(element.name, TAGS[parent].children) ?? nearestWord(element.name, TAG_NAMES),
    );
    return null;
  }
  if (!belongsIn(element, name, parent, report)) return null;
  const tag = checkElement(element, name, report);
  const { required, attributes } = TAGS[name];
  const missing = required.find((key) => !attributes[key] || !tag.values.has(attributes[key]));
  if (missing === undefined) return tag;
  report('missing-attribute', element.at, `<${name}> has no ${missing}, and is left out`, `Add ${missing}="…".`);
  return null;
}

function checkAttributes(element: XmlElement, tag: TagName, report: Report): Values {
  if (element.attributes.length === 0) return NO_VALUES;
  const values = new Map<AttributeDefinition, unknown>();
  for (const attribute of element.attributes) {
    const definition = playedDefinition(attribute, tag, report);
    if (!definition) continue;
    const { name, value, valueAt } = attribute;
    const blank = definition.type.kind === 'key' ? value === '' : value.trim() === '';
    // As in HTML, an empty alt marks decoration.
    if (blank && definition !== ACCESS.alt && !definition.type.takesBlank) continue;
    const read = readValue(definition.type, value, valueAt, () => `${excerpt(name)}="${excerpt(value)}"`, report);
    if (read !== undefined) values.set(definition, read);
  }
  for (const [loser, winner] of RIVALS) {
    if (!values.has(RIVAL_ATTRIBUTES[loser]) || !values.has(RIVAL_ATTRIBUTES[winner])) continue;
    report('no-effect', element.at, `${loser} has no effect beside ${winner}`, 'Keep one of the two.');
  }
  return values;
}

function playedDefinition({ name, at }: XmlAttribute, tag: TagName, report: Report): AttributeDefinition | null {
  if (XML_ATTRIBUTE.test(name)) return null;
  const definition = findAttribute(tag, name);
  if (definition?.support === 'played') return definition;
  const typed = excerpt(name);
  const suggest = (): string | undefined => nearestWord(name, Object.keys(TAGS[tag].attributes));
  if (!definition) report('unknown-attribute', at, `<${tag}> has no attribute ${typed}`, UNKNOWN_ADVICE, suggest);
  else if (definition.support === 'unplayed') report('not-played', at, `${typed} is not played yet`, UNPLAYED_ADVICE);
  else report('no-effect', at, `${typed} has no effect on <${tag}>`, 'Remove it.');
  return null;
}

function checkText({ text, textAt }: XmlElement, tag: TagName, report: Report): unknown {
  const { text: type, children }: TagDefinition = TAGS[tag];
  if (!textAt) return type === TEXT ? text : undefined;
  if (type) return readValue(type, text, textAt, () => `"${excerpt(text.trim())}" in <${tag}>`, report);
  const advice = children.length > 0 ? 'Put it in a <paragraph> of a layer, or in a comment.' : 'Remove it.';
  report('stray-text', textAt, `<${tag}> takes no text, so "${excerpt(text.trim())}" is left out`, advice);
  return undefined;
}

function readValue<T>(
  type: ValueType<T>,
  text: string,
  at: SourcePosition,
  subject: () => string,
  report: Report,
): T | undefined {
  const takes = `It takes ${type.takes}.`;
  const value = type.read(text, {
    at,
    warn: (code, remark, advice = takes) => report(code, at, `${subject()} ${remark}`, advice),
  });
  const suggest = (): string | undefined => nearestWord(text.trim(), type.keywords);
  if (value === undefined) report('bad-value', at, `${subject()} cannot be used, and is left out`, takes, suggest);
  return value;
}
