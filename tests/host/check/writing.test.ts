import { basename, join } from 'node:path';
import { expect, test } from 'vitest';
import { runChecks } from '../../../player/host/check/run-checks.ts';
import { makePng, RED, writeFolder, writeShow } from '../../support/index.ts';

const themed = (layer, files = {}, theme = 'dark') =>
  writeShow(
    `<presentation theme="${theme}"><slide><title>T</title><layer>\n${layer}</layer></slide></presentation>`,
    files,
  );
const found = async (show) =>
  (await runChecks(show)).findings.map(({ file, line, column, code }) => `${basename(file)}:${line}:${column} ${code}`);

test('bad TeX, a bad graph and an unknown language are reported at their own lines and columns', async () => {
  const show = themed(`<text>
    Fine: $x^2$, but a &lt; $1 + \\nope$.

    $$
      a +
      \\frak b \\wrong
    $$

    \`\`\`pyton
    pass
    \`\`\`
  </text>
  <graph>digraph {
    a -&gt; b -&gt; ;
  }</graph>`);
  expect(await found(show)).toEqual([
    'show.p3d:3:34 bad-math',
    'show.p3d:7:15 bad-math',
    'show.p3d:10:8 unknown-language',
    'show.p3d:15:21 bad-graph',
  ]);
});

test('faults in a Markdown, graph or theme file are reported there, with the place that names the file', async () => {
  const show = themed(
    '<text src="a.md"/>\n<graph>g.dot</graph>',
    {
      'a.md': '# A\n\n- so $\\nope$\n\n![](gone.png)',
      'g.dot': 'digraph {\n  a -> }',
      't.xml': '<theme version="1">\n<logo>gone.svg</logo></theme>',
    },
    't.xml',
  );
  expect((await found(show)).sort()).toEqual([
    'a.md:3:7 bad-math',
    'a.md:5:5 file-not-found',
    'g.dot:2:8 bad-graph',
    't.xml:2:7 file-not-found',
  ]);
  const { findings } = await runChecks(show);
  expect(Object.fromEntries(findings.map(({ file, namedAt }) => [basename(file), namedAt.line]))).toEqual({
    'a.md': 2,
    'g.dot': 3,
    't.xml': 1,
  });
});

test('a missing Markdown file is reported once, with a suggestion', async () => {
  const { findings } = await runChecks(themed('<text src="notez.md"/>', { 'notes.md': 'a' }));
  expect(findings).toMatchObject([{ code: 'file-not-found', line: 2, suggestion: 'notes.md' }]);
});

test('a Markdown show is checked as any other', async () => {
  const folder = writeFolder({
    'talk.md': '# A\n\n---\n\n# B $\\nope$\n\n![](a.png) <image>\n\n![](pump.glb)',
    'a.png': makePng(RED),
  });
  expect(await found(join(folder, 'talk.md'))).toEqual(['talk.md:5:6 bad-math', 'talk.md:9:5 file-not-found']);
});

test.each([
  [`<text>${'- an item\n'.repeat(14)}</text>`, []],
  [`<text>${'- an item\n'.repeat(16)}</text>`, ['show.p3d:2:1 text-does-not-fit']],
  [`<text>\n~~~\n${'x'.repeat(120)}\n~~~</text>`, []],
  [`<text>\n~~~\n${'x'.repeat(130)}\n~~~</text>`, ['show.p3d:2:1 text-does-not-fit']],
  [
    '<text box="0.1 0.1 0.2 0.2">Far too many words for a box that is as small as this one</text>',
    ['show.p3d:2:1 text-does-not-fit'],
  ],
  ['<text position="0.1 0.03">One\n\nTwo</text>', ['show.p3d:2:1 text-off-slide']],
])('text that does not fit at its smallest is reported (%#)', async (layer, expected) => {
  expect(await found(themed(layer))).toEqual(expected);
});

test.runIf(process.platform === 'linux')(
  'a character that no font has is reported, with or without a theme',
  async () => {
    const layer = '<bullet>ज्वार 潮汐 المد \u{10fff0}</bullet>';
    for (const show of [themed(layer), writeShow(`<slide><layer>\n${layer}</layer></slide>`)]) {
      expect((await runChecks(show)).findings).toMatchObject([
        { code: 'missing-glyph', line: 2, message: expect.stringMatching(/private use.*: U\+10FFF0$/) },
      ]);
    }
  },
);
