import fc from 'fast-check';
import { expect, test } from 'vitest';
import { decodeText } from '../../schema/text/decode.ts';
import { SEEDED } from './reading.ts';

const ENCODERS = {
  'UTF-8': (text) => Buffer.from(text),
  'UTF-16LE': (text) => Buffer.from(text, 'utf16le'),
  'UTF-16BE': (text) => Buffer.from(text, 'utf16le').swap16(),
};

test.each(Object.keys(ENCODERS))('%s gives the same text with or without a mark, and with any line end', (name) => {
  const lines = fc.array(fc.string({ unit: 'grapheme', maxLength: 8 }), { maxLength: 4 });
  fc.assert(
    fc.property(lines, fc.constantFrom('\n', '\r', '\r\n'), fc.constantFrom('', '\ufeff'), (rest, end, mark) => {
      const all = ['<presentation>', ...rest];
      expect(decodeText(ENCODERS[name](mark + all.join(end)))).toBe(all.join('\n'));
    }),
    SEEDED,
  );
});

test('bytes that are not UTF-8 are Windows-1252, not Latin-1', () => {
  expect(decodeText(Uint8Array.of(0x93, 0x80, 0x35, 0x94, 0x20, 0xf6, 0xdf, 0x96, 0x9f))).toBe('“€5” öß–Ÿ');
});

test('a stray zero byte does not make a file UTF-16', () => {
  const text = '0 0.1 0.2 0.3 0 0 0 1\n\0';
  expect(decodeText(Buffer.from(text))).toBe(text);
});
