import fc from 'fast-check';
import { expect, test } from 'vitest';
import { readNumbers } from '../../schema/text/numbers.ts';
import { SEEDED } from './reading.ts';

test.each([
  ['0.80.15 0', [3], [0.8, 0.15, 0], 'none', ''],
  ['1-2+.5 1e3 2.', [5], [1, -2, 0.5, 1000, 2], 'none', ''],
  ['0.3, 0.35,0,', [2, 3], [0.3, 0.35, 0], 'none', ''],
  ['1,0,0', [3, 4], [1, 0, 0], 'none', ''],
  ['0,5', [1], [0.5], 'decimal', ''],
  ['0,5 -0,25 0', [2, 3], [0.5, -0.25, 0], 'decimal', ''],
  ['0,5, 0,25', [2, 3], [0.5, 0.25], 'decimal', ''],
  ['0,5 1', [2, 3], [0.5, 1], 'ambiguous', ''],
  ['1,1,0', [2, 3], [1, 1, 0], 'ambiguous', ''],
  ['1 2 px 3', [3], [1, 2], 'none', 'px 3'],
  ['1 1e999', [2], [1], 'none', '1e999'],
  [' ', [1], [], 'none', ''],
])('%s', (text, counts, values, comma, rest) => {
  expect(readNumbers(text, counts)).toEqual({ values, comma, rest });
});

test('any numbers come back, however they are parted and with either decimal sign', () => {
  const finite = fc.double({ noNaN: true, noDefaultInfinity: true }).map((value) => value + 0);
  fc.assert(
    fc.property(fc.array(finite, { minLength: 1 }), fc.constantFrom(' ', '\t', ',', ', '), (values, separator) => {
      expect(readNumbers(values.join(separator), [values.length]).values).toEqual(values);
      expect(readNumbers(values.join(' ').replaceAll('.', ','), [values.length]).values).toEqual(values);
    }),
    SEEDED,
  );
});
