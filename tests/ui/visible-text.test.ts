import fc from 'fast-check';
import { expect, it } from 'vitest';
import { visibleText } from '../../player/ui/actions/visible-text.ts';

const shown = (text) =>
  visibleText(text)
    .map((stretch) => (stretch.substitute ? `‹${stretch.text}›` : stretch.text))
    .join('');

it.each([
  ['ls "größe 图.png" &', 'ls "größe 图.png" &'],
  ['a\nb\tc\r', 'a‹new line›b‹tab›c‹U+000D›'],
  ['a\u202eb\u2066\u200b\u00a0\u3164\u{e0041}', 'a‹U+202E›b‹U+2066›‹U+200B›‹U+00A0›‹U+3164›‹U+E0041›'],
  [`a${' '.repeat(500)}b`, 'a‹500 spaces›b'],
])('hides nothing of command %#', (text, expected) => {
  expect(shown(text)).toBe(expected);
});

it('leaves no control or format character in any text', () => {
  fc.assert(
    fc.property(fc.string({ unit: 'binary' }), (text) => !/\p{C}/u.test(shown(text))),
    { seed: 4 },
  );
});
