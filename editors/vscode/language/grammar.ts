/** This is the TextMate grammar of a show. The build writes it as JSON. */
import { DOT } from './dot.ts';
import { MARKDOWN, MARKDOWN_INLINE } from './markdown.ts';
import { ENTITY, type Rule, scopes } from './rule.ts';

const { raw } = String;
const [BRACKET, TAG_NAME] = ['punctuation.definition.tag.xml', 'entity.name.tag.xml'];

const COMMENT: Rule = { name: 'comment.block.xml', begin: '<!--', end: '-->' };

/** A value that lacks its closing quote ends at the next tag. */
const quoted = (name: string, quote: string): Rule => ({
  name,
  begin: quote,
  end: `${quote}|(?=<)`,
  patterns: [ENTITY],
});

const ATTRIBUTES: Rule[] = [
  { name: 'entity.other.attribute-name.xml', match: raw`[\w:.-]+` },
  quoted('string.quoted.double.xml', '"'),
  quoted('string.quoted.single.xml', "'"),
];

const TAG: Rule = {
  name: 'meta.tag.xml',
  begin: raw`(<[/?!]?)([A-Za-z_][\w:.-]*)`,
  beginCaptures: scopes(BRACKET, TAG_NAME),
  end: '([/?]?>)|(?=<)',
  endCaptures: scopes(BRACKET),
  patterns: ATTRIBUTES,
};

const cdata = (inside: Rule): Rule => ({
  begin: raw`<!\[CDATA\[`,
  end: raw`\]\]>`,
  captures: { 0: { name: BRACKET } },
  ...inside,
});

/**
 * Returns the rule for an element whose content is in another language, with or without CDATA. The manifest has the
 * editor treat such content as a string, so that no suggestions pop up while the author writes prose.
 */
function holding(tag: string, language: string): Rule {
  const endTag = raw`(</)((?i:${tag}))\s*(>)`;
  const content = { include: `#${language}` };
  return {
    begin: raw`(<)((?i:${tag}))(?=[\s/>]|$)`,
    beginCaptures: scopes(BRACKET, TAG_NAME),
    // Another tag ends an element that is still being typed.
    end: `${endTag}|(/>)|(?=<)`,
    endCaptures: scopes(BRACKET, TAG_NAME, BRACKET, BRACKET),
    patterns: [
      {
        begin: '>',
        beginCaptures: { 0: { name: BRACKET } },
        end: raw`(?=</(?i:${tag}|layer|slide)\s*>)`,
        contentName: `meta.${language}.p3d`,
        patterns: [COMMENT, cdata({ patterns: [content] }), content],
      },
      ...ATTRIBUTES,
    ],
  };
}

export const GRAMMAR = {
  scopeName: 'text.xml.p3d',
  patterns: [
    COMMENT,
    cdata({ contentName: 'string.unquoted.cdata.xml' }),
    holding('text', 'markdown'),
    holding('graph', 'dot'),
    holding('title|bullet|paragraph|notes|name|label|footer', 'words'),
    TAG,
    ENTITY,
  ] satisfies Rule[],
  repository: {
    markdown: { patterns: MARKDOWN },
    'markdown-inline': { patterns: MARKDOWN_INLINE },
    dot: { patterns: DOT },
    words: { patterns: [TAG, ENTITY] },
  },
};
