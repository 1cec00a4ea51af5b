import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { clippedGlyph } from '../../../../player/host/show/typeset/math/clip.ts';
import { damaged, drawn, expectSound, labelsOf, math, pathsOf } from './pieces.ts';

const tex = String.raw;

const LECTURE = [
  tex`\begin{alignedat}[t]{2}a&=\text{\ss\AA}&c&=\begin{array}{*{2}{c}}1&2\end{array}\end{alignedat}`,
  tex`\begin{align}a&=b\tag{1}\label{x}\\c&=\operatorname{tr}\eqref{x}\end{align}`,
  tex`f=\begin{cases}1&x>0\\0&\text{sonst, \"o}\end{cases}\begin{pmatrix}1&2\\3&4\end{pmatrix}`,
  tex`\mathbb{R}\mathcal{L}\mathfrak{g}\boldsymbol\alpha\bm{x}\text{café Привет}`,
  tex`\cancel{x}\cancelto{0}{y}\boxed{z}\underbrace{a+b+c+d+e}_n\colorbox{yellow}{b}`,
  tex`\begin{array}{|c:c|}\hline a&b\\\hline\end{array}`,
  tex`\ce{2H2 + O2 <=> 2H2O}\braket{a|b}a\coloneqq b`,
  tex`\newcommand\f[1]{#1^2}\def\g{y}\f{\g}\sqrt{\frac12}`,
];

describe('drawings', () => {
  test.each(LECTURE)('%s is all outlines', async (source) => {
    const drawing = await drawn(math(source));
    expect([pathsOf(drawing).length > 3, labelsOf(drawing)]).toEqual([true, []]);
  });

  test('lengths are in ems, from the top left', async () => {
    const drawing = await drawn(math(tex`\rule[-1em]{2em}{3em}`, false));
    expect(drawing).toMatchObject({ width: 2, height: 3, baseline: 2 });
    expect(pathsOf(drawing)).toMatchObject([{ data: 'M0 0H2000V3000H0Z', transform: [0.001, 0, 0, -0.001, 0, 3] }]);
  });

  test('its words are plain characters', async () => {
    expect((await drawn(math(tex`\sin x^2+\mathbb{R}\text{ if so}`))).words).toBe('sinx2+R if so');
  });

  test('a tag stands at the right edge, on the baseline of its equation', async () => {
    const drawing = await drawn(math(tex`x\tag{1}`));
    const [x, open, , close] = pathsOf(drawing).map(({ transform }) => transform);
    expect(x[4] + 0.572 / 2).toBeCloseTo(drawing.width / 2, 2);
    expect(close[4] + 0.389).toBeCloseTo(drawing.width, 2);
    expect([open[0], open[5]]).toEqual([0.001, x[5]]);
  });

  test('a double backslash breaks a display, and a long inline formula stays whole', async () => {
    const [a, b] = pathsOf(await drawn(math(tex`a\\b`)));
    expect(b.transform[5] - a.transform[5]).toBeGreaterThan(0.8);
    const inline = await drawn(math('a+'.repeat(100), false));
    expect([inline.shapes.length, inline.height < 1]).toEqual([200, true]);
  });

  test('the stretched middle of a tall bracket is cut to its length', async () => {
    const drawing = await drawn(math(tex`\left[\rule[-5em]{0em}{10em}\right.`));
    const { data, transform } = pathsOf(drawing).at(-1);
    const ys = [...data.matchAll(/ (-?[\d.]+)/g)].map(([, y]) => Number(y) * transform[3] + transform[5]);
    expect([Math.min(...ys) > 0, Math.max(...ys) < drawing.height]).toEqual([true, true]);
    expect(Math.max(...ys) - Math.min(...ys)).toBeGreaterThan(6);
    expect(clippedGlyph('M0 0 10 0V10H0Z', [1, 0, 0, 3, 0, 0], [0, 5, 10, 20])).toBe('M0 25L0 5L10 5L10 25Z');
  });

  test('the rules of an array are strokes', async () => {
    const rules = pathsOf(await drawn(math(tex`\begin{array}{c|c:c}a&b&c\end{array}`))).filter(({ stroke }) => stroke);
    expect(rules.map(({ fill, strokeWidth, dashes }) => [fill, strokeWidth, dashes])).toEqual([
      [undefined, 70, undefined],
      [undefined, 70, [140, 140]],
    ]);
  });

  test('colours are hexadecimal, however they were written', async () => {
    const source = tex`a\textcolor{red}{b}{\color[HTML]{00AA00}c}\textcolor{blue!50}{d}\colorbox{#ff0}{e}`;
    const fills = pathsOf(await drawn(math(source))).map(({ fill }) => fill);
    expect(fills).toEqual(['text', '#ff0000', '#00aa00', '#8080ff', '#ffff00', 'text']);
  });

  test('text that has no outlines, or that must be shaped, is a label', async () => {
    expect(labelsOf(await drawn(math(tex`\text{日本}\text{שלום}`)))).toMatchObject([
      { text: '日本', x: 0, size: 1, width: 2, fill: 'text' },
      { text: 'שלום', x: 2 },
    ]);
  });
});

test('nothing that one formula defines reaches the next', async () => {
  const before = await drawn(math(tex`\color{red}\sin:\tag{1}`));
  const definitions = tex`\def\mine{x}\let\sin\cos\definecolor{red}{rgb}{0,0,1}\DeclareMathOperator\op{op}
    \DeclarePairedDelimiter\abs{|}{|}\newtagform{b}{[}{]}\usetagform{b}\mathtoolsset{centercolon=true}x\label{a}\tag{1}`;
  await drawn(math(definitions));
  await drawn(math(`${definitions} `));
  for (const macro of [tex`\mine`, tex`\op`, tex`\abs{x}`]) expect((await math(macro)).drawing).toBeUndefined();
  expect((await drawn(math(tex`\color{red}\sin:\tag{1} `))).shapes).toEqual(before.shapes);
});

describe('problems', () => {
  test.each([
    [tex`\alpha+\alpah`, 7, tex`\alpha`],
    [tex`\frac12+\fra{1}{2}`, 8, tex`\frac`],
    [tex`x\begin{pmatirx}a\end{pmatirx}`, 8, 'pmatrix'],
    [tex`{a}+\frac{1}{2`, 12, undefined],
    ['a}', 1, undefined],
  ])('%s is wrong at %i', async (source, offset, suggestion) => {
    const { drawing, problems } = await math(source);
    expect([drawing, problems]).toMatchObject([undefined, [{ code: 'bad-math', severity: 'warning', offset }]]);
    expect(problems[0].suggestion).toBe(suggestion);
  });

  test('an unknown colour is reported, and the formula is still drawn', async () => {
    expect(await math(tex`\color{purpel}x`)).toMatchObject({
      drawing: { shapes: [{ fill: 'text' }] },
      problems: [{ code: 'bad-math', offset: 7, suggestion: 'purple' }],
    });
  });

  test.each(['require', 'href', 'style', 'class', 'cssId', 'input'])('\\%s is refused', async (name) => {
    expect((await math(`x\\${name}{html}{y}`)).problems).toMatchObject([
      { code: 'bad-math', offset: 1, message: expect.stringContaining('cannot use') },
    ]);
  });

  test.each([
    ['a macro that uses itself', tex`\def\a{\a}\a`],
    ['a macro that doubles', tex`\def\a#1{\a{#1#1}}\a x`],
    ['a huge rule', tex`\rule{1000000000em}{1em}`],
    ['a huge rule that takes no room', tex`\smash{\rule{1em}{1000000000em}}`],
    ['a column that is repeated', tex`\begin{array}{*{99999999}{c}}a\end{array}`],
    ['a count of columns from a macro', tex`\def\a#1{\begin{alignat*}{#1#1#1}a\end{alignat*}}\a{999}`],
    ['a count of padded columns', tex`\begin{xalignat}{101}a&b\end{xalignat}`],
    ['deep nesting', '{'.repeat(10_000) + '}'.repeat(10_000)],
    ['a long source', 'x'.repeat(20_001)],
    ['many shapes', tex`\def\a{\text{${'x'.repeat(7000)}}}\a\a\a`],
  ])('%s is too complex', async (_name, source) => {
    expect(await math(source)).toMatchObject({ problems: [{ code: 'math-too-complex' }] });
  });

  test('damaged formulas get sound answers', async () => {
    const sources = damaged(LECTURE, ['{', '}', '\\', '&', '^', '#', '$', '\\\\', '\\left', '\\tag']);
    const property = fc.asyncProperty(sources, fc.boolean(), async (source, display) =>
      expectSound(await math(source, display), source, 'math'),
    );
    await fc.assert(property, { seed: 1, numRuns: 150 });
  });
});
