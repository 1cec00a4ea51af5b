import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { expect, test } from 'vitest';
import oniguruma from 'vscode-oniguruma';
import textmate from 'vscode-textmate';
import { GRAMMAR } from '../../editors/vscode/language/grammar.ts';

/** This stands in for VS Code's grammar of Python. Its strings run on over lines, as the real ones can. */
const PYTHON = {
  scopeName: 'source.python',
  patterns: [
    { name: 'keyword.python', match: 'def' },
    { name: 'string.python', begin: '"', end: '"' },
  ],
};

await oniguruma.loadWASM(readFileSync(createRequire(import.meta.url).resolve('vscode-oniguruma/release/onig.wasm')));
const grammar = await new textmate.Registry({
  onigLib: Promise.resolve(oniguruma),
  loadGrammar: async (scope) => structuredClone([GRAMMAR, PYTHON].find(({ scopeName }) => scopeName === scope)),
}).loadGrammar(GRAMMAR.scopeName);

/** Returns the scopes, with spaces between them, of the character that follows the `¦` in `marked`. */
function scopesAt(marked) {
  const before = marked.split('¦')[0].split('\n');
  let result = { ruleStack: textmate.INITIAL };
  for (const line of marked.replace('¦', '').split('\n').slice(0, before.length))
    result = grammar.tokenizeLine(line, result.ruleStack);
  const { scopes } = result.tokens.find(({ endIndex }) => endIndex > before.at(-1).length);
  return scopes.slice(1).join(' ');
}

const indented = (markdown) => `<text>\n${markdown.replace(/^/gm, '        ')}\n      </text>`;
const inCdata = (markdown) => indented(markdown).replace('<text>', '<text><![CDATA[').replace('</text>', ']]></text>');

test.each([
  ['<¦slide layout="a">', 'entity.name.tag'],
  ['<slide ¦layout="a">', 'attribute-name'],
  ['<slide layout="a > ¦b">', 'string.quoted'],
  ['<!-- <text>\n¦a -->', 'comment'],
  ['<bullet>¦&amp;</bullet>', 'entity'],
  ['<title>a <i>b</i> ¦c</title>', 'meta.words'],
  ['<title>a <¦i>b</i></title>', 'entity.name.tag'],
  ['<text ¦reveal="items">', 'attribute-name'],
  ['<text\n  reveal="items">¦- a</text>', 'list'],
  ['<TEXT>**¦a**</TEXT>', 'bold'],
  ['<text><![CDATA[¦# a]]></text>', 'heading'],
  ['<graph>¦digraph { a -> b }</graph>', 'storage.type.dot'],
  ['<graph>digraph { a ¦-&gt; b }</graph>', 'edge.dot'],
  ['<graph><![CDATA[ digraph { a [¦label="b"] } ]]></graph>', 'attribute-name.dot'],
])('%j is %s', (marked, scope) => {
  expect(scopesAt(marked)).toContain(scope);
});

test.each([
  ['## ¦Heading', 'heading'],
  ['- a\n  ¦- b', 'list'],
  ['¦12. a', 'list'],
  ['¦> a', 'quote'],
  ['a *¦b* c', 'italic'],
  ['a **b *¦c* d**', 'bold.markdown markup.italic'],
  ['~~¦a~~', 'strikethrough'],
  ['`a $¦b$`', 'raw'],
  ['[a](¦b.png)', 'link'],
  ['For $r ¦\\ll d$, it', 'support.function.tex'],
  ['$$\na ¦\\over b\n$$', 'support.function.tex'],
  ['| $¦M_2$ | b |', 'variable.other.tex'],
  ['```python {4}\n¦def a():\n```', 'keyword.python'],
  ['```python\na\n\n¦def a():\n```', 'keyword.python'],
  ['```python\n"open\n```\n¦- a', 'list'],
  ['```python\n```\n¦- a', 'list'],
  ['```unknown\n¦- a\n```', 'raw.block'],
])('in a text, %j is %s', (marked, scope) => {
  expect(scopesAt(indented(marked))).toContain(scope);
  expect(scopesAt(inCdata(marked))).toContain(scope);
});

test.each(['¦Indented words', 'It costs $5 ¦and $6.', 'snake_¦case_name', '2 * ¦3 * 4', '\\*¦a\\*', '<¦script>'])(
  'in a text, %j is plain',
  (marked) => expect(scopesAt(inCdata(marked))).toBe('meta.markdown.p3d'),
);

test.each([
  ...['**a', '# a', '$$a', '$a', '`a', '| a', 'a\\', '[a](b', '```python\n"a', '```\na'].flatMap((open) => [
    `<text>${open}</text>`,
    `<text><![CDATA[${open}]]></text>`,
    indented(open),
    inCdata(open),
  ]),
  '<text src="a.md"/>',
  '<text>a\n</layer>',
  '<text_color>',
  '<title>a <i>b</title>',
  '<title color="RED"/>',
  '<image alt="a\n<indent/>',
  '<graph>"a</graph>',
  '<graph>/* a</graph>',
  '<graph>// a</graph>',
])('nothing is left open after %j', (before) => {
  expect(scopesAt(`${before}¦- **b** $c$ \`d\``)).toBe('');
});
