/**
 * These rules colour the Markdown inside `<text>`. VS Code's own grammar cannot, because it takes indented lines for
 * code, and runs on past the end tag.
 */
import { contentEnd, ENTITY, type Rule, scopes } from './rule.ts';

const { raw } = String;
const END = contentEnd('text');
/** This matches any one character of the content. */
const ANY = `(?:(?!${END}).)`;
/** The content's first line starts after the start tag. */
const LINE_START = raw`(?:^|\G)[ \t]*`;
const TICK = '`';

/** Each of VS Code's own grammars is listed with the names that a fence may give to its language. */
const CODE_GRAMMARS = {
  'source.c': 'c|h',
  'source.cpp': raw`cpp|c\+\+|cxx`,
  'source.cs': 'csharp|cs|c#',
  'source.css': 'css',
  'source.diff': 'diff|patch',
  'source.go': 'go|golang',
  'source.hlsl': 'hlsl',
  'source.ini': 'ini',
  'source.java': 'java',
  'source.js': 'javascript|js',
  'source.json': 'json',
  'source.julia': 'julia|jl',
  'source.lua': 'lua',
  'source.makefile': 'makefile|make',
  'source.perl': 'perl',
  'source.php': 'php',
  'source.powershell': 'powershell|ps1',
  'source.python': 'python|py',
  'source.r': 'r',
  'source.ruby': 'ruby|rb',
  'source.rust': 'rust|rs',
  'source.shell': 'shell|sh|bash|zsh',
  'source.sql': 'sql',
  'source.swift': 'swift',
  'source.ts': 'typescript|ts',
  'source.yaml': 'yaml|yml',
  'text.html.basic': 'html',
  'text.tex.latex': 'latex|tex',
  'text.xml': 'xml',
};

/** `while` is tried on each line before the code's own rules, so an unclosed string cannot carry past the fence. */
function fence(languages: string, code: Rule): Rule {
  return {
    name: 'markup.fenced_code.block.markdown',
    begin: raw`${LINE_START}(${TICK}{3,}|~{3,})[ \t]*(${languages})(?![\w+#-])((?:(?!${END})[^${TICK}])*)$`,
    beginCaptures: scopes('punctuation.definition.markdown', 'entity.name.type.markdown', 'constant.numeric.markdown'),
    end: raw`^[ \t]*(\1[${TICK}~]*)(?=\s*(?:$|${END}))|(?=${END})`,
    endCaptures: scopes('punctuation.definition.markdown'),
    patterns: [{ begin: `^(?!.*(?:${END}))`, while: raw`^(?![ \t]*(?:${TICK}{3,}|~{3,})\s*$|.*(?:${END}))`, ...code }],
  };
}

const TEX: Rule[] = [
  ENTITY,
  { name: 'support.function.tex', match: raw`\\(?:[A-Za-z]+|[^A-Za-z\]<])` },
  { name: 'constant.numeric.tex', match: raw`\d+(?:\.\d+)?` },
  { name: 'variable.other.tex', match: '[A-Za-z]' },
  { name: 'keyword.operator.tex', match: '[-+=^_*/]' },
];

const DOLLARS = { name: 'keyword.control.math.markdown' };

/** Emphasis is coloured only within one line, so that a stray mark does not colour all that follows. */
const between = (name: string, mark: string): Rule => ({
  name,
  match: raw`(${mark})(?=[^\s*_])(${ANY}+?)(?<=\S)\1`,
  captures: { 2: { patterns: [{ include: '#markdown-inline' }] } },
});

export const MARKDOWN_INLINE: Rule[] = [
  ENTITY,
  { name: 'constant.character.escape.markdown', match: raw`\\(?!${END})[!-/:-@\[-${TICK}{-~]` },
  { name: 'markup.inline.raw.string.markdown', match: `(${TICK}+)${ANY}+?\\1` },
  {
    name: 'markup.math.block.markdown',
    begin: raw`\$\$`,
    end: raw`\$\$|(?=${END})`,
    captures: { 0: DOLLARS },
    patterns: TEX,
  },
  {
    // Prices, as in "$5 and $6", are no formula: its marks must touch it, and no digit may follow it.
    name: 'markup.math.inline.markdown',
    match: raw`(\$)(?=\S)((?:\\.|(?!${END})[^$\\])+)(?<=\S)(\$)(?!\d)`,
    captures: { 1: DOLLARS, 2: { patterns: TEX }, 3: DOLLARS },
  },
  between('markup.bold.markdown', raw`\*\*|(?<!\w)__`),
  between('markup.italic.markdown', raw`\*|(?<!\w)_`),
  between('markup.strikethrough.markdown', '~~'),
  {
    match: raw`!?\[((?:(?!${END})[^\[\]])*)\]\(((?:(?!${END})[^()])*)\)`,
    captures: scopes('string.other.link.title.markdown', 'markup.underline.link.markdown'),
  },
];

/** Themes colour this scope, and have no colour for the lines of a table. */
const MARKER = 'punctuation.definition.list.begin.markdown';

export const MARKDOWN: Rule[] = [
  ...Object.entries(CODE_GRAMMARS).map(([scope, names]) =>
    fence(`(?i:${names})`, { contentName: 'meta.embedded.block.p3d', patterns: [{ include: scope }] }),
  ),
  fence(raw`[\w+#-]*`, { contentName: 'markup.raw.block.markdown' }),
  { name: 'markup.heading.markdown', match: raw`${LINE_START}#{1,6}[ \t]${ANY}*` },
  { match: raw`${LINE_START}([-+*]|\d{1,9}[.)])(?=[ \t])`, captures: scopes(MARKER) },
  { match: `${LINE_START}(>|&gt;)`, captures: scopes('punctuation.definition.quote.begin.markdown') },
  {
    name: 'markup.table.markdown',
    begin: raw`${LINE_START}(?=\|)`,
    end: `$|(?=${END})`,
    patterns: [{ name: MARKER, match: raw`\|(?:[ \t]*:?-+:?[ \t]*(?=\|))?` }, { include: '#markdown-inline' }],
  },
  { include: '#markdown-inline' },
];
