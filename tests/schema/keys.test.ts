import fc from 'fast-check';
import { expect, test } from 'vitest';
import { keyOfKeysym, keysymOfKey, readKey } from '../../schema/common/keys.ts';
import { SEEDED } from './reading.ts';

test.each([
  ['n', 'n'],
  ['N', 'N'],
  ['1', '1'],
  ['-', '-'],
  ['é', 'é'],
  ['11', 'keysym:11'],
  ['110', 'n'],
  ['0xFF52', 'ArrowUp'],
  ['0xffc9', 'F12'],
  ['next', 'PageDown'],
  ['page_up', 'PageUp'],
  ['Start', 'Home'],
  ['Home', ' '],
  ['f5', 'F5'],
  ['Nxt', null],
])('%s is the key %s', (typed, key) => {
  expect(readKey(typed)).toBe(key);
});

test('every keysym has a name that leads back to it', () => {
  const keysyms = fc.oneof(
    fc.nat(300),
    fc.integer({ min: 0xff00, max: 0xffff }),
    fc.integer({ min: 0x1000000, max: 0x1120000 }),
  );
  fc.assert(
    fc.property(keysyms, (keysym) => keysymOfKey(keyOfKeysym(keysym)) === keysym),
    SEEDED,
  );
  expect(keysymOfKey('Shift')).toBeNull();
});
