import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { damaged, drawn, expectSound, graph, labelsOf, pathsOf } from './pieces.ts';

const names = (prefix: string, count: number) => Array.from({ length: count }, (_, index) => prefix + index).join(' ');

describe('drawings', () => {
  test('a themed graph has rounded boxes, the colours of the theme and no background', async () => {
    const drawing = await drawn(graph('digraph { subgraph cluster_a { a } a -> b }'));
    const paths = pathsOf(drawing);
    expect(paths.map(({ fill, stroke }) => [fill, stroke])).toEqual([
      [undefined, 'muted'],
      ['surface', 'accent'],
      ['surface', 'accent'],
      [undefined, 'muted'],
      ['muted', 'muted'],
    ]);
    expect(paths[1].data).toContain('A');
    const [a, b] = labelsOf(drawing);
    expect(a).toMatchObject({ text: 'a', size: 1, fill: 'text', align: 'center' });
    expect([0 < a.y, a.y < b.y, b.y < drawing.height]).toEqual([true, true, true]);
  });

  test('any other is black on white', async () => {
    expect((await drawn(graph('graph { a }', false))).shapes).toMatchObject([
      { fill: '#ffffff' },
      { stroke: '#000000' },
      { text: 'a', fill: '#000000' },
    ]);
  });

  test.each([
    ['fillcolor=navy', '#000080', '#ffffff'],
    ['fillcolor=gold', '#ffd700', '#000000'],
    ['style=filled color=gold', '#ffd700', '#000000'],
    ['fillcolor=navy fontcolor=red', '#000080', '#ff0000'],
    ['color=red', 'surface', 'text'],
    ['style=filled', 'surface', 'text'],
    ['style=dashed', undefined, 'text'],
  ])('a node with %s is filled %s, and its label is %s', async (attributes, fill, labelFill) => {
    const { shapes } = await drawn(graph(`graph { a [${attributes}] }`));
    expect(shapes.map((shape) => shape.fill)).toEqual([fill, labelFill]);
  });

  test("the author's shapes, direction and engine win", async () => {
    const drawing = await drawn(graph('digraph { rankdir=LR; node [shape=rectangle]; a -> b; b [shape=plaintext] }'));
    expect(pathsOf(drawing).filter(({ data, fill }) => fill === 'surface' && !data.includes('A'))).toHaveLength(1);
    expect(drawing.width).toBeGreaterThan(2 * drawing.height);
    const [a, b] = labelsOf(await drawn(graph('graph { layout=neato; a [pos="0,0!"]; b [pos="3,0!"] }')));
    expect(b.x - a.x).toBeCloseTo((3 * 72) / 14, 2);
  });

  test('records and tables have a label for each part', async () => {
    const table = '<table><tr><td bgcolor="black"><b>x</b></td><td><i>y</i></td></tr></table>';
    const drawing = await drawn(graph(`graph { a [shape=record label="日本|q"]; b [shape=plain label=<${table}>] }`));
    expect(labelsOf(drawing)).toMatchObject([
      { text: '日本' },
      { text: 'q' },
      { text: 'x', bold: true, fill: '#ffffff' },
      { text: 'y', italic: true, fill: 'text' },
    ]);
  });
});

describe('problems', () => {
  test.each(['image', 'shapefile', 'imagepath', 'fontpath', 'URL', 'href', 'stylesheet', '"headURL"'])(
    '%s has no effect',
    async (name) => {
      const { drawing, problems } = await graph(`graph { image [${name}="a.png"] }`);
      expect(problems).toMatchObject([{ code: 'bad-graph', offset: 15 }]);
      expect(drawing).toEqual(await drawn(graph('graph { image /* URL=x */ }')));
    },
  );

  test.each([
    ['graph { a [label=<<table><tr><td><IMG SRC="a.png"/></td></tr></table>>] }', '<IMG', true],
    ['graph {\n a [color=blurple] }', 'blurple', true],
    ['graph { a [shape=blob] }', 'blob', true],
    ['graph { a } graph { b }', 'graph { b', true],
    ['digraph {\n a -> b\n b -> c -> -> d\n}', '-> d', false],
    ['digraph {\r\n a -- b }', '--', false],
    ['graph {\n a [label="open] }', '"open', false],
    ['graph { a /* open', '/*', false],
    ['graph { layout=spiral }', 'spiral', false],
    ['a -> b', 'a', false],
    ['', '', false],
  ])('%j is wrong at %j, each time, and spoils no other graph', async (source, culprit, isDrawn) => {
    for (const themed of [true, false]) {
      const { drawing, problems } = await graph(source, themed);
      expect(problems).toMatchObject([{ code: 'bad-graph', severity: 'warning', offset: source.indexOf(culprit) }]);
      expect(drawing !== undefined).toBe(isDrawn);
    }
    expect(labelsOf(await drawn(graph(`graph { next } // ${JSON.stringify(source)}`)))).toMatchObject([
      { text: 'next' },
    ]);
  });

  test.each([
    ['nodes', `graph { ${names('n', 1001)} }`],
    ['edges', `graph { { ${names('a', 60)} } -- subgraph s { ${names('b', 60)} } }`],
    ['wide', 'graph { a [width=5000] }'],
    ['characters', `graph { ${' '.repeat(100_000)} }`],
  ])('a limit is named: %s', async (word, source) => {
    expect(await graph(source)).toMatchObject({
      problems: [{ code: 'graph-too-complex', message: expect.stringContaining(word) }],
    });
  });

  test('damaged graphs get sound answers', async () => {
    const samples = [
      'digraph { subgraph cluster_a { label="A"; a -> b [color=red style=dashed] } c [shape=record label="x|{y|z}"] }',
      'graph { layout=neato; a [label=<<table><tr><td bgcolor="red">x</td></tr></table>>]; a -- b [penwidth=2] }',
    ];
    const sources = damaged(samples, ['{', '}', '"', '<', '>', '[', '\\', '/*', '->', '9999', '-']);
    const property = fc.asyncProperty(sources, fc.boolean(), async (source, themed) =>
      expectSound(await graph(source, themed), source, 'graph'),
    );
    await fc.assert(property, { seed: 1, numRuns: 40 });
  });
});
