import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { withKeyTables } from '../.ci/key-tables.js';
import { KEYMAP } from '../player/keymap.ts';
import { keysymOfKey } from '../schema/common/keys.ts';

const keysWhere = (holds) =>
  Object.values(KEYMAP)
    .filter(holds)
    .flatMap(({ keys }) => keys)
    .sort();
const ALL_KEYS = keysWhere(() => true);

test('no key is in two rows', () => {
  expect(ALL_KEYS.filter((key, index) => ALL_KEYS.indexOf(key) !== index)).toEqual([]);
});

test('every key is named as a keyboard names it', () => {
  expect(ALL_KEYS.filter((key) => keysymOfKey(key) === null)).toEqual([]);
});

test('the keys that are closed to a show or a device stay closed, and the released ones stay open', () => {
  const personOnly = [...'mPQEIzZ'];
  const open = [
    ...['PageDown', 'PageUp', 'ArrowDown', 'ArrowUp', 'ArrowRight', 'ArrowLeft', 'Home', 'End', 'Backspace', 'F5'],
    ...'nNghpor kuiwleb+-vx.1234dDS[]fcs?',
  ];
  const released = [...open, ...personOnly, 'R', 'Escape'].sort();
  const openTo = (source) => keysWhere(({ allowed }) => allowed[source]).filter((key) => released.includes(key));
  expect(openTo('person')).toEqual(released);
  expect(openTo('show')).toEqual([...open, 'R', 'Escape'].sort());
  expect(openTo('device')).toEqual(open.sort());
});

test('a kiosk has keys only for steps, time, the view and going back', () => {
  expect(keysWhere(({ allowed }) => allowed.kiosk)).toEqual(
    [
      ...['PageDown', 'PageUp', 'ArrowDown', 'ArrowUp', 'ArrowRight', 'ArrowLeft', 'Home', 'End'],
      ...'nNghpor kuiwleb+-HJKL<>MTVaty',
      ...['Backspace', 'Escape'],
    ].sort(),
  );
});

test('docs/keys.md is made from the keymap as it is now', () => {
  const page = readFileSync(new URL('../docs/keys.md', import.meta.url), 'utf8').replaceAll('\r\n', '\n');
  expect(page, 'docs/keys.md is stale. Run: npm run generate:language').toBe(withKeyTables(page));
});

test('a group without a place in docs/keys.md is an error', () => {
  expect(() => withKeyTables('# Keys')).toThrow('<!-- keymap: Steps -->');
});
