import fc from 'fast-check';
import { expect, test } from 'vitest';
import { GRAMMAR } from '../../schema/language/lookup.ts';
import { parseXml } from '../../schema/xml/parse.ts';
import { codesOf, inLayer, inShow, itemsIn, outline, read, SEEDED, showOf, withoutPlaces } from './reading.ts';

const CLEAN = `<?xml version="1.0"?>
<presentation>
<slide><layer><bullet color="RED" hud="on">a &amp; b</bullet><newline/><bullet>c</bullet></layer><clean_layer><key x="0.5" y="0.4">k</key><model>box</model></clean_layer></slide>
<slide><layer><image scale="0.5">d.png</image></layer></slide>
</presentation>`;

test.each([
  ['x="0.5" y="0.4"', 'x=0.5 y=0.4', ['unquoted-value', 'unquoted-value']],
  ['"RED" hud', '"RED"hud', ['missing-space']],
  ['color="RED"', 'color="BLUE" Colour="RED"', ['repeated-attribute']],
  ['hud="on"', 'hud="on', ['unclosed-value']],
  ['hud="on"', 'hud="on" billboard', ['missing-value']],
  ['"RED" hud', '"RED", hud', ['malformed-tag']],
  ['<layer>', '<layer', ['malformed-tag']],
  ['<layer>', '< layer>', ['malformed-tag']],
  ['&amp;', '&', ['bare-ampersand']],
  ['a &amp;', 'a\x01 &amp;', ['control-character']],
  ['b</bullet>', 'b</bulet>', ['wrong-end-tag']],
  ['b</bullet>', 'b</paragraph>', ['wrong-end-tag']],
  ['b</bullet>', 'b</layer>', ['wrong-end-tag']],
  ['</clean_layer>', '</layer>', ['wrong-end-tag']],
  ['b</bullet>', 'b\n  ', ['missing-end-tag']],
  ['c</bullet>', 'c', ['missing-end-tag']],
  ['<newline/>', '<newline>', ['missing-end-tag']],
  ['</layer>', '', ['missing-end-tag']],
  ['</slide>', '', ['missing-end-tag']],
  ['</presentation>', '', ['missing-end-tag']],
  ['b</bullet>', 'b</bullet></bullet>', ['stray-end-tag']],
  ['</slide>', '</layer></slide>', ['stray-end-tag']],
  ['<slide>', '<!-- a -- b --><slide>', ['hyphens-in-comment']],
  ['<?xml', '\n<?xml', ['text-before-declaration']],
  ['<?xml', 'Saved by <me>\n<?xml', ['text-before-declaration']],
  ['</presentation>', '</presentation>bye', ['outside-presentation']],
  ['</presentation>', '</presentation><!-- bye', ['unclosed-section']],
  ['a &amp; b', '<![CDATA[a & ]]><!-- x -->&#98;', []],
  ['<presentation>', '<presentation xmlns="urn:a" xmlns:xsi="urn:b" xsi:noNamespaceSchemaLocation="p3d.xsd">', []],
  ['<presentation>', '<!DOCTYPE presentation SYSTEM "p.dtd" [ <!ENTITY a "<b>"> ]><presentation>', []],
  ['<clean_layer>', '<Clean-Layer >', []],
])('%s typed as %s is the same show', (clean, typed, codes) => {
  expect(CLEAN).toContain(clean);
  expect(
    withoutPlaces(
      showOf(
        CLEAN.replace(clean, () => typed),
        codes,
      ),
    ),
  ).toEqual(withoutPlaces(showOf(CLEAN)));
});

test.each([
  ['a&nl;b&#x41;&lt;', 'a\nbA<', []],
  ['\r\n  a \r b ', '\n  a \n b ', []],
  ['1 < 2 > 0', '1 < 2 > 0', ['bare-less-than']],
  ['if a<b then', 'if a<b then', ['bare-less-than']],
  ['<me@example.org>', '<me@example.org>', ['bare-less-than']],
  ['&eacute; &#0;', '&eacute; &#0;', ['unknown-entity', 'unknown-entity']],
  ['a<br>b', 'ab', ['missing-end-tag', 'unknown-tag']],
])('the text %j', (typed, text, codes) => {
  expect(itemsIn(`<bullet>${typed}</bullet>`, codes)[0].text).toBe(text);
});

test.each([
  ['<slide><layer>A</clean_layer><clean_layer>B</layer></slide>', [[['A'], ['B']]]],
  ['<slide><layer>A</clean_layer></slide><slide><clean_layer>B</layer></slide>', [[['A']], [['B']]]],
  ['<slide><layer>A<layer>B</layer></slide><slide><clean_layer>C</layer></slide>', [[['A'], ['A', 'B']], [['C']]]],
  ['<slide><layer><bullet>a</paragraph><paragraph>b</bullet></layer></slide>', [[['a', 'b']]]],
  ['<slide><layer><bullet>a</layer></bullet><layer>B</layer></slide>', [[['a'], ['a', 'B']]]],
])('two slips that seem to cancel out lose nothing: %s', (slides, expected) => {
  expect(outline(read(inShow(slides.replace(/[A-C]/g, '<bullet>$&</bullet>'))).show)).toEqual(expected);
});

test('an entity that a DOCTYPE declares is never expanded', () => {
  const text = `<!DOCTYPE p [<!ENTITY x SYSTEM "secret.txt">]>${inLayer('<bullet>&x;</bullet>')}`;
  expect(outline(showOf(text, ['unknown-entity']))).toEqual([[['&x;']]]);
});

test('an unquoted value keeps its slashes, but not that of />', () => {
  const show = showOf(inShow('<text-settings font=fonts/a.ttf/><page>a</page>'), ['unquoted-value']);
  expect(show.items[0].font.name).toBe('fonts/a.ttf');
});

test('places are those of the file as typed, whatever was repaired before them', () => {
  const text =
    'junk\r\n<?xml?>\r\n<presentation><slide><layer>\r\n<bullet hud=on>& &</bullet><image a=1 scale="x">\r\n  b.png</image>';
  const { show, diagnostics } = read(`${text}</layer></slide></presentation>`, { file: 'talk.p3d' });
  expect(diagnostics.map(({ file, line, column, code }) => `${file}:${line}:${column} ${code}`)).toEqual([
    'talk.p3d:1:1 text-before-declaration',
    'talk.p3d:4:13 unquoted-value',
    'talk.p3d:4:16 bare-ampersand',
    'talk.p3d:4:18 bare-ampersand',
    'talk.p3d:4:35 unknown-attribute',
    'talk.p3d:4:37 unquoted-value',
    'talk.p3d:4:46 bad-value',
  ]);
  expect(show.items[1]).toMatchObject({ at: { line: 4, column: 28 }, left: { file: { at: { line: 5, column: 3 } } } });
});

test('well-formed XML comes back as it was written, without a warning', () => {
  const characters = fc.string({ unit: fc.constantFrom(...'<>&"\'=/ a图😀]-') });
  const { element } = fc.letrec((tie) => ({
    element: fc.record({
      name: fc.constantFrom('slide', 'layer', 'bullet', 'switch', 'other'),
      value: characters,
      text: characters,
      children: fc.oneof({ maxDepth: 3 }, fc.constant([]), fc.array(tie('element'), { maxLength: 3 })),
    }),
  }));
  const escaped = (text) => text.replace(/[<&"]/g, (character) => `&#${character.charCodeAt(0)};`);
  const write = ({ name, value, text, children }) =>
    `<${name} a="${escaped(value)}">${escaped(text)}${children.map(write).join('')}</${name}>`;
  const shape = ({ name, attributes, text, children }) => ({
    name,
    value: attributes[0].value,
    text,
    children: children.map(shape),
  });
  fc.assert(
    fc.property(element, (tree) => {
      const file = parseXml(write(tree), GRAMMAR, (code) => expect.unreachable(code));
      expect(shape(file.children[0])).toEqual(tree);
    }),
    SEEDED,
  );
});

test('any damage gives a show of plain data or an error, and diagnostics that point into the file', () => {
  const pieces = [
    '<',
    '>',
    '/',
    '"',
    "'",
    '=',
    '&',
    ';',
    ' ',
    '\n',
    '\0',
    '\u1680',
    '<!--',
    '-->',
    '<![CDATA[',
    ']]>',
    '<?',
    '</',
    '<layer>',
    '</slide>',
    '&#',
    'é',
    ':',
    '',
  ];
  const edit = fc.tuple(fc.nat(CLEAN.length), fc.nat(12), fc.constantFrom(...pieces));
  fc.assert(
    fc.property(fc.array(edit, { maxLength: 12 }), (edits) => {
      const text = edits.reduce((all, [at, cut, piece]) => all.slice(0, at) + piece + all.slice(at + cut), CLEAN);
      const result = read(text);
      expect(codesOf(result)).not.toContain('reader-failed');
      expect(result.show === null).toBe(result.diagnostics.some(({ severity }) => severity === 'error'));
      expect(JSON.parse(JSON.stringify(result.show))).toEqual(result.show);
      for (const { line, column } of result.diagnostics) {
        expect(column).toBeLessThanOrEqual(text.split('\n')[line - 1].length + 1);
      }
    }),
    { ...SEEDED, numRuns: 2000 },
  );
});
