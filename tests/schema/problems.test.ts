import { expect, it } from 'vitest';
import { problemOf } from '../../schema/diagnostics/diagnostic.ts';

function messageFor(fail) {
  try {
    fail();
  } catch (error) {
    return problemOf(error, { code: 'failed', message: 'Cannot read a.obj', advice: '' }).message;
  }
}

it.each([
  () => [][0].length,
  () => new DataView(new ArrayBuffer(1)).getUint32(0),
  () => new Uint8Array(-1),
  function recurse() {
    return recurse() + 1;
  },
])("keeps the JavaScript engine's wording from users: %s", (fail) => {
  expect(messageFor(fail)).toBe('Cannot read a.obj: the player met something that it did not expect');
});

it.each([
  [new RangeError('Array buffer allocation failed'), 'there is not enough memory'],
  [new TypeError('Failed to fetch'), 'Failed to fetch'],
  [Object.assign(new TypeError('Invalid URL'), { code: 'ERR_INVALID_URL' }), 'Invalid URL'],
  [new Error('it is cut short'), 'it is cut short'],
])('gives the reason for %s', (error, reason) => {
  const fail = () => {
    throw error;
  };
  expect(messageFor(fail)).toBe(`Cannot read a.obj: ${reason}`);
});
