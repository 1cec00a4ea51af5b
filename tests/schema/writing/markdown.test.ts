import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { allBlocks, allInlines, plainText } from '../../../schema/common/rich-text.ts';
import { fileNamesOf, objectsOf } from '../../../schema/index.ts';
import { codesOf, inLayer, itemsIn, read, SEEDED, showOf } from '../reading.ts';

const blocksOf = (markdown, codes = []) => itemsIn(`<text><![CDATA[\n${markdown}\n]]></text>`, codes)[0].blocks;
const formulas = (markdown) => allInlines(blocksOf(markdown)).flatMap((inline) => inline.tex ?? []);
const steps = (show, slide = 0) =>
  show.slides[slide].layers.map(({ top }) =>
    objectsOf(show, top).map((object) => (object.blocks ? plainText(object.blocks) : object.kind)),
  );

test('emphasis, code and links become styles, and raw HTML stays text', () => {
  const [{ inlines }] = blocksOf(
    '**b *bi*** ~~s~~ `a  b` [w](https://example.org/a) [j](javascript:x()) <b>h</b> notes.md &amp;',
  );
  expect(inlines.filter(({ text }) => text.trim()).map(({ text, style }) => [text.trim(), style])).toEqual([
    ['b', { bold: true }],
    ['bi', { bold: true, italic: true }],
    ['s', { struck: true }],
    ['a  b', { code: true }],
    ['w', { link: 'https://example.org/a' }],
    ['j', {}],
    ['<b>h</b> notes.md &', {}],
  ]);
});

test('headings, nested lists, quotations, rules and tables keep their structure', () => {
  const blocks = allBlocks(blocksOf('## H\n\n3. a\n   - b\n4. c\n\n> q\n\n***\n\n|x|y|\n|:-:|-:|\n|1|2|'));
  expect(blocks.map(({ kind }) => kind).join(' ')).toBe(
    'heading list paragraph list paragraph paragraph quote paragraph rule table',
  );
  expect(blocks[1]).toMatchObject({ start: 3, last: 4 });
  expect([blocks.at(-1).alignments, plainText([blocks.at(-1)])]).toEqual([['center', 'right'], 'x, y\n1, 2']);
});

test.each([
  ['$5 and $6', []],
  ['costs $5, and a chart $20.', []],
  ['from $5-$10, or US$7', []],
  ['$5 for $x$', ['x']],
  ['a $ b $ c', []],
  ['\\$x\\$ and `$y$`', []],
  ['$a_1 * b_2 * c$ and $\\$5$', ['a_1 * b_2 * c', '\\$5']],
  ['($2x$)', ['2x']],
])('%s has the formulas %j', (markdown, expected) => {
  expect(formulas(markdown)).toEqual(expected);
});

test('a displayed formula may hold lines that look like Markdown, or stand within a paragraph', () => {
  expect(blocksOf('so\n$$\na\n- b\n=\n$$\nand $$c$$ too').map((block) => block.tex ?? block.kind)).toEqual([
    'paragraph',
    '\na\n- b\n=\n',
    'paragraph',
    'c',
    'paragraph',
  ]);
});

test('code has a language and stressed lines, and a range that it lacks is reported', () => {
  expect(blocksOf('```js{1, 2-3}\na\n  b\nc\n```')[0]).toMatchObject({
    language: 'js',
    text: 'a\n  b\nc',
    stressed: [
      [1, 1],
      [2, 3],
    ],
  });
  expect(blocksOf('```js {1,7,x}\na\n```', ['bad-value', 'bad-value'])[0].stressed).toEqual([[1, 1]]);
});

test.each([
  ['\n        - a\n          - b\n        - c\n    ', 2],
  ['\n\t\t- a\n\t\t\t- b\n        - c', 2],
  ['- a\n  - b\n- c', 2],
  ['- a\n      - b\n      - c', 3],
])('the common indent of %j is removed', (text, count) => {
  const [{ blocks }] = itemsIn(`<text>${text}</text>`);
  expect(blocks.map(({ kind, items }) => [kind, items.length])).toEqual([['list', count]]);
});

test('the end of a line is a space, except between Chinese or Japanese characters', () => {
  expect(plainText(blocksOf('one\ntwo 潮\n汐。\nこれ\nthree'))).toBe('one two 潮汐。これ three');
});

test('a formula knows its line and column, past indents, entities and comments', () => {
  const show = showOf(inLayer('\n  <text>\n    a &lt; b <!-- c --> $x$\n\n    - and $x$\n  </text>'));
  expect(allInlines(show.items[0].blocks).flatMap(({ starts }) => starts ?? [])).toEqual([
    { line: 3, column: 26 },
    { line: 5, column: 12 },
  ]);
});

test('a tag inside a text is kept as it was typed, with a warning', () => {
  const [{ blocks }] = itemsIn('<text>a <b class="c">bold</b> <br/> z</text>', ['tag-in-text', 'tag-in-text']);
  expect(plainText(blocks)).toBe('a <b class="c">bold</b> <br/> z');
});

describe('src', () => {
  const includes = {
    'parts/a.md': {
      bytes: Buffer.from('\ufeffOne\r\n\r\n$x$ ![](my%20a.png)\r\n\r\n![](b.glb)'),
      location: '/s/parts/a.md',
    },
  };

  test('reads a file, whose pictures lie beside it and whose positions are its own', () => {
    const show = showOf(inLayer('<text src="parts/a.md"/>'), [], { includes });
    expect(allInlines(show.items[0].blocks)[1].starts).toEqual([{ file: '/s/parts/a.md', line: 3, column: 2 }]);
    expect(fileNamesOf(show).map(({ file, use }) => `${use} ${file.name}`)).toEqual([
      'include parts/a.md',
      'picture parts/my a.png',
      'model parts/b.glb',
    ]);
  });

  test('takes no other kind of file', () => {
    expect(
      showOf(inLayer('<text src="../.ssh/id_rsa"/><graph>secret.txt</graph>'), ['bad-value', 'bad-value']).includes,
    ).toBeUndefined();
  });
});

describe('reveal="items"', () => {
  test('makes a step of each top-level item, with the layer’s other objects there from the first', () => {
    const show = showOf(
      inLayer(
        '<text reveal="items">\nLead\n\n1. a\n   - inner\n2. b\n3. c\n\nEnd</text><model>box</model><duration>3</duration><jump slide="1"/>',
      ),
    );
    const first = ['Lead\na\ninner', 'model'];
    expect(steps(show)).toEqual([first, [...first, 'b'], [...first, 'b', 'c\nEnd']]);
    expect(
      show.slides[0].layers.map(({ at, durationSeconds, jump }) => [at.line, durationSeconds, jump?.slide]),
    ).toEqual([
      [1, 3, undefined],
      [6, 3, undefined],
      [7, 3, 1],
    ]);
    expect(show.items.at(-1)).toMatchObject({ partOf: 0, blocks: [{ start: 3, last: 3 }, {}] });
  });

  test('takes two texts one after the other, and a later layer builds on the last item', () => {
    const text = (list) => `<text reveal="items">${list}</text>`;
    const show = showOf(
      `<presentation><slide><layer>${text('- a\n- b')}${text('- c')}</layer><layer><model>box</model></layer></slide></presentation>`,
    );
    expect(steps(show).map((step) => step.join(''))).toEqual(['a', 'ab', 'abc', 'abcmodel']);
  });

  test('says that it has no effect in a base', () => {
    const show = showOf(
      '<presentation><slide><base><text reveal="items">- a\n- b</text></base><layer/></slide></presentation>',
      ['no-effect'],
    );
    expect(steps(show)).toEqual([['a\nb']]);
  });
});

test('a text that is too long or too deep is cut, with a warning', () => {
  expect(plainText(blocksOf('word '.repeat(7000), ['text-too-long'])).length).toBeLessThanOrEqual(30_000);
  expect(plainText(blocksOf(`a\n\n${'>'.repeat(200)} deep`, ['text-too-long']))).toBe('a');
});

describe('a Markdown file', () => {
  const talk = (text, codes = []) => showOf(text, codes, { file: 'talk.md' });

  test('is parted at ---, but not inside code or a comment, and its first heading is the title', () => {
    const show = talk(
      '# A $x$\n\nby me\n---\n## B\n<!-- say\n---\nthis -->\n```\n---\n```\n---\nC\n-----\n\n### D\n\n---\n\nNo title\n\n---\n',
    );
    expect(show.slides.map(({ title, layout, notes }) => [title, layout, notes])).toEqual([
      ['A x', 'cover', ''],
      ['B', undefined, 'say\n---\nthis'],
      ['C', undefined, ''],
      ['', undefined, ''],
    ]);
    expect([show.name, show.ratio, steps(show, 1), steps(show, 2)]).toEqual([
      'A x',
      16 / 9,
      [['B', '---']],
      [['C', 'D']],
    ]);
  });

  test('makes notes of comments anywhere but in code, and keeps the columns of what follows them', () => {
    const show = talk('# A <!-- one -->\n- a `<!-- code -->`\n<!-- two -->\n- b <!-- three\nlines --> $x$');
    expect([show.slides[0].notes, steps(show)]).toEqual([
      'one\n\ntwo\n\nthree\nlines',
      [['A', 'a <!-- code -->\nb x']],
    ]);
    expect(allInlines(show.items[1].blocks).at(-1).starts).toEqual([{ line: 5, column: 12 }]);
  });

  test('reads text with a pasted control character, but no binary file', () => {
    expect(talk('# A title\n\nSome words from a terminal\x1b', ['control-character']).slides).toHaveLength(1);
    expect(talk('\x01\x02\x03abc\x04\x05', ['not-text'])).toBeNull();
  });

  test('says so if some code never ends', () => {
    expect(talk('# A\n\n```js\na\n\n---\n\n# B', ['unclosed-section']).slides).toHaveLength(1);
  });

  test('makes objects of its pictures, movies, models and graphs, in their order', () => {
    const show = talk(
      '![A pump](pump.glb "Six vanes")\n# T\n- a ![](icon.png)\n![](film.mp4)\n\nWords\n![](a.png)\n\n```graph\ngraph { a }\n```',
    );
    expect(steps(show)).toEqual([['T', 'model', 'Six vanes', 'a ', 'picture', 'Words', 'picture', 'graph']]);
    expect(show.items[1]).toMatchObject({
      alt: 'A pump',
      source: { name: 'pump.glb', at: { line: 1, column: 11 } },
      placement: { laidOut: true },
    });
  });

  test('takes settings from front matter, and reports those that it does not know', () => {
    const show = talk(
      '---\ntheme: paper\ntitle: "Mine"\nratio: 4:3\nauthor: me\n---\n# A\n\n---\nlayout: columns\nreveal: items\n---\n- a\n- b\n\n***\n\nc\n\n---\nNote: a slide\n---\n[d][e]\n\n---\n# F\n\n[e]: https://example.org',
      ['no-effect'],
    );
    expect([show.name, show.ratio, show.theme.fonts.body, show.slides[1].layout]).toEqual([
      'Mine',
      4 / 3,
      'serif',
      'columns',
    ]);
    expect([steps(show, 1), steps(show, 2), steps(show, 3)]).toEqual([
      [
        ['a', 'c'],
        ['a', 'c', 'b'],
      ],
      [['Note: a slide']],
      [['d']],
    ]);
    expect(read('---\nlayout: colums\n---\n# A', { file: 'a.md' }).diagnostics).toMatchObject([
      { line: 2, column: 9, suggestion: 'columns' },
    ]);
  });
});

test('any Markdown gives a show that survives JSON, and positions inside its file', () => {
  const piece = fc.constantFrom(
    ...'\n,\n\n,---,# ,- ,1. ,> ,$,$$,`,```,~~~,|,|-|,*,**,[,](,),![,a.png,<!--,-->,layout: ,\t,    ,x,\\,{1},潮,&lt;'.split(
      ',',
    ),
  );
  fc.assert(
    fc.property(fc.array(piece, { maxLength: 40, size: 'max' }), fc.boolean(), (pieces, isFile) => {
      const text = isFile
        ? `a\n${pieces.join('')}`
        : inLayer(`<text reveal="items"><![CDATA[${pieces.join('')}]]></text>`);
      const result = read(text, { file: isFile ? 'a.md' : 'a.p3d' });
      expect(codesOf(result)).not.toContain('reader-failed');
      const lines = text.split('\n');
      const survived = JSON.parse(JSON.stringify(result.show), (_, value) => {
        if (value?.column) expect(value.column).toBeLessThanOrEqual(lines[value.line - 1].length + 1);
        return value;
      });
      expect(survived).toEqual(result.show);
    }),
    SEEDED,
  );
});
