import { expect, it } from 'vitest';
import { layOutText } from '../../player/text/layout.ts';

/** Every character is half an em wide, except that the pair AV is kerned. Only g goes below the baseline. */
const metrics = {
  measure(text) {
    const advance = [...text].length / 2 - (text === 'AV' ? 0.1 : 0);
    const inked = text.trim() !== '';
    return {
      advance,
      left: 0,
      right: inked ? advance : 0,
      bottom: text.includes('g') ? -0.2 : 0,
      top: inked ? 0.7 : 0,
    };
  },
};
const lay = (text, wrapEms = 99, style = {}) =>
  layOutText(text, wrapEms, { alignX: 'left', alignY: 'baseline', layout: 'left-to-right', ...style }, metrics);

function lines(text, wrapEms) {
  const rows = [];
  for (const run of lay(text, wrapEms).runs) rows[-run.y] = (rows[-run.y] ?? '').padEnd(run.x * 2) + run.text;
  return Array.from(rows, (row) => row ?? '');
}

it('wraps at spaces and after hyphens, and within a word only when it must', () => {
  expect(lines('one two   three well-known abcdefghijk', 4)).toEqual([
    'one two',
    'three',
    'well-',
    'known',
    'abcdefgh',
    'ijk',
  ]);
});

it('keeps spaces and line breaks as typed', () => {
  expect(lines('\n  a\n\nb  c', 99)).toEqual(['', '  a', '', 'b  c']);
});

it('puts one character on each line when none fits', () => {
  expect(lines('abc', 0.1)).toEqual(['a', 'b', 'c']);
});

it('wraps scripts without spaces between words, never before a full stop', () => {
  expect(lines('a 你好世界。', 3)).toEqual(['a 你好', '世界。']);
});

it('kerns pairs', () => {
  expect(lay('AV').runs[1].x).toBeCloseTo(0.4);
});

it('aligns by the inked box', () => {
  expect(lay('ag', 99, { alignX: 'right', alignY: 'top' }).ink).toMatchObject({ left: -1, right: 0, top: 0 });
  expect(lay('a\nbbg', 99, { alignX: 'center', alignY: 'bottom' }).ink).toMatchObject({
    left: -0.75,
    right: 0.75,
    bottom: 0,
  });
});

it('leaves joined and right-to-left scripts whole, for the browser to shape', () => {
  expect(lay('مرحبا بك').runs).toMatchObject([{ text: 'مرحبا بك', rightToLeft: true }]);
  expect(lay('नमस्ते').runs).toMatchObject([{ text: 'नमस्ते', rightToLeft: false }]);
});

it('keeps a mark with its letter', () => {
  expect(lay('e\u0301a').runs.map(({ text }) => text)).toEqual(['e\u0301', 'a']);
});

it('lays out from the right, and downwards', () => {
  expect(lay('ab', 99, { layout: 'right-to-left' }).runs.map(({ text }) => text)).toEqual(['b', 'a']);
  const [a, b, c] = lay('ab\nc', 99, { layout: 'vertical' }).runs;
  expect([b.x - a.x, Math.sign(b.y - a.y), c.x - a.x, c.y - a.y]).toEqual([0, -1, 1, 0]);
});

it('keeps a styled word in its place among words that run from the right', () => {
  const spans = [{ start: 8, end: 13, style: { bold: true } }];
  const fromLeft = (text) => lay(text, 99, { spans }).runs.map((run) => run.text.trim());
  expect(fromLeft('say אחת שתיים now')).toEqual(['say', 'שתיים', 'אחת', 'now']);
  expect(fromLeft('אחת one three סוף')).toEqual(['סוף', 'one', 'three', 'אחת']);
});
