import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { layOutRichText } from '../../player/text/rich/lay-out.ts';
import { paletteOf } from '../../player/text/rich/palette.ts';
import { missingGlyphProblems, scriptFontsFor } from '../../player/text/scripts.ts';
import { contrastOf } from '../../schema/common/theme.ts';
import { readShow } from '../../schema/index.ts';

const SEEDED = { seed: 20_261_225, numRuns: 200 };
/** Every character is one em wide, and every formula 3 by 2 ems. */
const MEASURER = {
  advance: (text) => [...text].length,
  typeset: ({ kind, source }) =>
    kind === 'math' && source !== 'bad'
      ? { drawing: { width: 3, height: 2, baseline: 1.5, shapes: [], words: 'f' } }
      : undefined,
  pictureSize: () => ({ width: 2, height: 1 }),
};

const read = (body, theme = 'dark') =>
  readShow(Buffer.from(`<presentation theme="${theme}"><slide><layer>${body}</layer></slide></presentation>`)).show;
const set = (markdown, width, minScale = 0.6) =>
  layOutRichText(
    read(`<text><![CDATA[\n${markdown}]]></text>`).items[0],
    { width, minScale, align: 'start' },
    MEASURER,
  );
const marks = (laid, kind) => laid.marks.filter((mark) => mark.kind === kind);
const lines = (markdown, width) => marks(set(markdown, width), 'line').map(({ text }) => text);
const fromLeft = (laid) =>
  marks(laid, 'words')
    .toSorted((a, b) => a.x - b.x)
    .map(({ text }) => text.trim());

describe('lines', () => {
  test.each([
    ['one two three four', 10, ['one two', 'three four']],
    ['a well-known fact', 8, ['a well-', 'known', 'fact']],
    ['abcdefghij', 4, ['abcd', 'efgh', 'ij']],
    ['one  \ntwo', 20, ['one', 'two']],
    ['Donau\u00addampf\u00adschiff', 11, ['Donaudampf-', 'schiff']],
    ['some words 10\u00a0km', 14, ['some words', '10\u00a0km']],
    ['a long line of it ends in a word', 30, ['a long line of it ends in', 'a word']],
    ['我们今天，学习潮汐。', 4, ['我们', '今天，', '学习', '潮汐。']],
    ['これは「潮」です。', 4, ['これは', '「潮」で', 'す。']],
    ['ちょっと待って', 2, ['ちょ', 'っと', '待っ', 'て']],
    ['조석은 하루에 두번', 6, ['조석은', '하루에 두번']],
    ['ภาษาไทยง่าย', 5, ['ภาษา', 'ไทย', 'ง่าย']],
  ])('%s breaks at a width of %i', (text, width, expected) => {
    expect(lines(text, width)).toEqual(expected);
  });

  test('no letter is lost, and no line is too long, at any width', () => {
    const word = fc.constantFrom(
      'a',
      'tide',
      '**bold**',
      '`x y`',
      '$f$',
      '潮汐',
      '。',
      'שלום',
      'incomprehensible',
      '👩‍🔬',
    );
    fc.assert(
      fc.property(fc.array(word, { minLength: 1, maxLength: 30 }), fc.integer({ min: 5, max: 40 }), (words, width) => {
        const found = marks(set(words.join(' '), width), 'line');
        expect(
          found
            .map(({ text }) => text)
            .join('')
            .replace(/ /g, ''),
        ).toBe(words.join('').replace(/[ *`$]/g, ''));
        for (const line of found) expect([line.x > -1e-6, line.x + line.width < width + 1e-6]).toEqual([true, true]);
      }),
      SEEDED,
    );
  });

  test('a tall formula makes room for itself, and a bad one shows its source', () => {
    expect(set('a $f$', 20).height).toBeGreaterThan(2 * 1.15);
    expect(marks(set('a $bad$', 20), 'words')[1]).toMatchObject({ text: 'bad', ink: 'removed' });
  });
});

describe('from right to left', () => {
  test('a paragraph starts at the right, and keeps Latin words and numbers in their own order', () => {
    const laid = set('אחת **שתיים** one *two* שלוש 12', 40);
    expect(fromLeft(laid).filter(Boolean)).toEqual(['12', 'שלוש', 'one', 'two', 'שתיים', 'אחת']);
    const [line] = marks(laid, 'line');
    expect([line.text, line.x + line.width]).toEqual(['אחת שתיים one two שלוש 12', 40]);
  });

  test('words within a Latin paragraph are reversed among themselves', () => {
    expect(fromLeft(set('say אחת **שתיים** now', 40))).toEqual(['say', 'שתיים', 'אחת', 'now']);
  });

  test('a list has its dots, and a table its first column, on the right', () => {
    const list = set('- אחת', 20);
    expect(marks(list, 'fill')[0].x).toBeGreaterThan(marks(list, 'words')[0].x + 3);
    expect(fromLeft(set('|א|ב|\n|-|-|', 20))).toEqual(['ב', 'א']);
  });
});

test('an item hangs beside its dot or number', () => {
  const laid = set('9. one two three\n10. four', 14);
  expect(new Set(marks(laid, 'line').map(({ x }) => x))).toEqual(new Set([3.5]));
  expect(
    marks(laid, 'words')
      .filter(({ ink }) => ink === 'accent')
      .map(({ text, x }) => [text, x]),
  ).toEqual([
    ['9.', 1],
    ['10.', 0],
  ]);
});

test('code keeps its spaces, stresses its lines, and shrinks before it wraps', () => {
  const code = '```x {2}\nif a:\n\treturn 12345\n```';
  const [roomy, tight, tooTight] = [set(code, 30), set(code, 10), set(code, 6)];
  expect(marks(roomy, 'line').map(({ text }) => text)).toEqual(['if a:', '    return 12345']);
  const [stress] = marks(roomy, 'fill').filter(({ ink }) => ink === 'stress');
  expect(marks(roomy, 'line').map(({ y }) => y > stress.y && y < stress.y + stress.height)).toEqual([false, true]);
  expect([tight.tooWide, marks(tight, 'line').length, tooTight.tooWide, marks(tooTight, 'line').length]).toEqual([
    false,
    2,
    true,
    3,
  ]);
});

test('a table aligns its columns, and wraps its cells to stay inside', () => {
  const laid = set('|n|words|\n|-:|-|\n|1|a few words that have to wrap|\n|100|b|', 18);
  const [, , one, ...rest] = marks(laid, 'line');
  const hundred = rest.find(({ text }) => text === '100');
  expect(one.x + one.width).toBeCloseTo(hundred.x + hundred.width);
  expect([laid.tooWide, laid.width <= 18.001, rest.length > 3]).toEqual([false, true, true]);
});

test('a picture is large on a line of its own, and as high as the words among them', () => {
  expect(marks(set('above\n![](a.png)\nand ![](a.png) within', 30), 'picture').map(({ height }) => height)).toEqual([
    9, 1.2,
  ]);
});

describe('colours', () => {
  const lowest = (palette, inks, grounds) =>
    Math.min(...inks.flatMap((ink) => grounds.map((ground) => contrastOf(palette[ink], ground))));
  const TOKENS = ['plain', 'comment', 'keyword', 'string', 'number', 'function', 'type', 'added', 'removed'];
  const WORDS = ['text', 'muted', 'accent'];

  test.each(['dark', 'light', 'paper'])('all words in the %s theme meet WCAG AA, even over a picture', (name) => {
    const { theme } = read('', name);
    const palette = paletteOf(theme, theme.colors.background);
    expect(palette).toMatchObject(theme.colors);
    expect(lowest(palette, WORDS, [palette.background, palette.surface])).toBeGreaterThanOrEqual(4.5);
    expect(lowest(palette, TOKENS, [palette.surface, palette.stress])).toBeGreaterThanOrEqual(4.5);
    const over = paletteOf(theme, theme.colors.background, true);
    const scrims = [0, 1].map((pixel) =>
      over.scrim.map((channel) => channel * over.scrim[3] + pixel * (1 - over.scrim[3])),
    );
    expect(lowest(over, WORDS, scrims)).toBeGreaterThanOrEqual(4.5);
  });

  test('words stay readable on any colour of slide', () => {
    const [channel, { theme }] = [fc.double({ min: 0, max: 1, noNaN: true }), read('')];
    fc.assert(
      fc.property(fc.tuple(channel, channel, channel, fc.constant(1)), (background) => {
        expect(lowest(paletteOf(theme, background), WORDS, [background])).toBeGreaterThanOrEqual(4.5);
      }),
      SEEDED,
    );
  });

  test('the contrast is WCAG’s', () => {
    expect(contrastOf([0, 0, 0, 1], [1, 1, 1, 1])).toBeCloseTo(21);
    expect(contrastOf([1, 1, 1, 1], [0x76 / 255, 0x76 / 255, 0x76 / 255, 1])).toBeCloseTo(4.54);
  });
});

test('a text asks only for the fonts of its scripts, and a warning names the script that is missing', () => {
  expect([scriptFontsFor('Marée прилив'), scriptFontsFor('ज्वार 潮汐'), scriptFontsFor('潮の')]).toEqual([
    [],
    ['sc', 'devanagari'],
    ['jp', 'sc'],
  ]);
  expect(missingGlyphProblems(['ሀ', '𓀀', 'ለ']).map(({ message }) => message)).toEqual([
    expect.stringMatching(/the Ethiopic script.*U\+1200, U\+1208$/),
    expect.stringMatching(/the Egyptian Hieroglyphs script.*U\+13000$/),
  ]);
});
