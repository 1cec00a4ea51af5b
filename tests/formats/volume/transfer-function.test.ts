import fc from 'fast-check';
import { expect, test } from 'vitest';
import { readTransferFunction } from '../../../player/formats/volume/transfer/read-transfer-function.ts';

const read = (text) => readTransferFunction(Buffer.from(text), 'a.tf');
const TEXT = '# value r g b a\n1 255 0 51 255 the bone, 2 of it\n\n0.25 0 255 0 0\n';
const ROWS = [
  [0.25, 0, 1, 0, 0],
  [1, 1, 0, 0.2, 1],
];

test.each([
  ['plain', TEXT],
  ['with a byte-order mark and Windows line ends', `\ufeff${TEXT.replaceAll('\n', '\r\n')}`],
  ['in UTF-16', Buffer.from(`\ufeff${TEXT}`, 'utf16le')],
  ['with old Mac line ends and tabs', TEXT.replaceAll('\n', '\r').replaceAll(' ', '\t')],
  ['as CSV', '1,255,0,51,255\n"0.25","0","255","0","0"'],
  ['with its scale last', '1 10 0 2 10\n0.25 0 10 0 0\ncolor-scale 10'],
  ['with a row that a later one replaces', `1 9 9 9 9\n${TEXT}`],
])('a file is read %s', (_, text) => {
  expect(read(text)).toEqual({ rows: ROWS, diagnostics: [] });
});

test.each([
  ['1;255;0;51;255\n0,25;0;255;0;0', 'transfer-decimal-comma', 2],
  [`${TEXT}0.5 1 2 3`, 'transfer-bad-row', 5],
  [`colour-scale 0\n${TEXT}`, 'transfer-bad-row', 1],
])('%j is read, with a warning at its line', (text, code, line) => {
  expect(read(text)).toMatchObject({ rows: ROWS, diagnostics: [{ code, line, file: 'a.tf' }] });
});

test('a file without rows is an error, and one that forgot its scale gets a warning', () => {
  expect(read('value red\n')).toMatchObject({ rows: null, diagnostics: [{ code: 'transfer-empty' }] });
  expect(read('0 0 0 0 0\n1 1 0.5 0 1').diagnostics).toMatchObject([{ code: 'transfer-faint' }]);
});

test('any text gives rising rows of colours from 0 to 1, or an error', () => {
  const word = fc.constantFrom(...'0 1 -3 0.5 300 1e999 , ; # x colour-scale'.split(' '), '\n', '\n');
  fc.assert(
    fc.property(fc.array(word, { maxLength: 60, size: 'max' }), (words) => {
      const { rows, diagnostics } = read(words.join(' '));
      if (!rows) expect(diagnostics.at(-1).severity).toBe('error');
      for (const [index, [value, ...color]] of (rows ?? []).entries()) {
        expect(value).toBeGreaterThan(rows[index - 1]?.[0] ?? -Infinity);
        expect(color.filter((level) => level >= 0 && level <= 1)).toHaveLength(4);
      }
    }),
    { seed: 17, numRuns: 300 },
  );
});
