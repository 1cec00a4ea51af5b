/** Works out what is being typed at the cursor. It uses no XML parser, since half-typed text is seldom well-formed. */
import { findTag } from '../../../../schema/language/lookup.ts';
import { TAGS, type TagName } from '../../../../schema/language/tags.ts';

export type Cursor = {
  /** The part of the word that has been typed so far, which a completion replaces. */
  readonly prefix: string;
  /** The tag that encloses the cursor. */
  readonly parent: TagName | null;
} & (
  | { readonly kind: 'text' | 'tag' | 'end-tag' }
  /** This is the file's name in a Markdown picture. */
  | { readonly kind: 'picture' }
  /** `whole` is the text of the start tag, both before and after the cursor. */
  | { readonly kind: 'attribute'; readonly tag: TagName; readonly whole: string }
  | { readonly kind: 'value'; readonly tag: TagName; readonly whole: string; readonly attribute: string }
);

/** Each of these settings of a Markdown show is an attribute of that tag. */
const SETTING_TAGS = new Map<string, TagName>([
  ['theme', 'presentation'],
  ['layout', 'slide'],
  ['reveal', 'text'],
]);

/** These attributes list names with commas between them, and a completion replaces only the last. */
const NAME_LISTS = /^(of|parts?|hide|focus|highlight)$/i;

const MARKUP =
  /<!--.*?(?:-->|$)|<!\[CDATA\[.*?(?:\]\]>|$)|<[?!][^>]*>?|<(\/?)([\w:.-]*)(?:[^<>"']|"[^"<]*"?|'[^'<]*'?)*(>?)/gs;

/** Returns null anywhere but in the file's name of a picture, or in the value of a setting. */
export function markdownCursorAt(text: string, offset: number): Cursor | null {
  const line = text.slice(text.lastIndexOf('\n', offset - 1) + 1, offset);
  const name = /!\[[^\]]*\]\(([^)\s]*)$/.exec(line)?.[1];
  if (name !== undefined) return { kind: 'picture', prefix: name, parent: null };
  const [, attribute = '', prefix = ''] = /^(\w+): +(\S*)$/.exec(line) ?? [];
  const tag = SETTING_TAGS.get(attribute);
  return tag ? { kind: 'value', tag, whole: '', attribute, prefix, parent: null } : null;
}

/** Returns null where nothing can be completed, such as in a comment or among the attributes of an unknown tag. */
export function cursorAt(text: string, offset: number): Cursor | null {
  const open: TagName[] = [];
  let textStart = 0;
  for (const { 0: markup, 1: slash, 2: name, 3: close, index } of text.slice(0, offset).matchAll(MARKUP)) {
    textStart = index + markup.length;
    const tag = findTag(name ?? '');
    if (textStart === offset && (name === undefined ? !markup.endsWith('>') : !close)) {
      const parent = open.at(-1) ?? null;
      if (name === undefined) return null;
      if (markup === `<${slash}${name}`) return { kind: slash ? 'end-tag' : 'tag', prefix: name, parent };
      if (!tag || slash) return null;
      const whole = markup + (/^[^<>]*/.exec(text.slice(offset))?.[0] ?? '');
      const rest = markup.replace(/[\w:.-]+\s*=\s*("[^"]*"|'[^']*')/g, '');
      const [, attribute, prefix = ''] = /([\w:.-]+)\s*=\s*["'](.*)$/s.exec(rest) ?? [];
      const last = attribute && NAME_LISTS.test(attribute) ? prefix.replace(/^(.*,)?\s*/s, '') : prefix;
      if (attribute) return { kind: 'value', tag, whole, attribute, prefix: last, parent };
      return { kind: 'attribute', tag, whole, prefix: /[\w:.-]*$/.exec(rest)?.[0] ?? '', parent };
    }
    if (!tag) continue;
    // An unclosed tag is taken to end at the first tag that only one of its ancestors may contain.
    const holder = slash ? open.lastIndexOf(tag) - 1 : open.findLastIndex((each) => TAGS[each].children.includes(tag));
    if (holder >= (slash ? -1 : 0)) open.length = holder + 1;
    if (!slash && !markup.endsWith('/>')) open.push(tag);
  }
  if (open.at(-1) === 'text') return markdownCursorAt(text, offset);
  return {
    kind: 'text',
    prefix: (text.slice(textStart, offset).split('\n').at(-1) ?? '').trimStart(),
    parent: open.at(-1) ?? null,
  };
}
