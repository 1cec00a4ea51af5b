import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { REQUESTS } from '../../player/protocol/requests.ts';
import { parsePageMessage } from '../../player/protocol/socket.ts';
import { arbitraryOf } from './arbitrary.ts';

const parse = (request, ask) => parsePageMessage(JSON.stringify({ id: 1, request, ask }));
const accepts = (request, ask) => 'request' in parse(request, ask);
const isObject = (value) => typeof value === 'object' && value !== null;

test('arbitrary text and JSON are never taken for a request, and never throw', () => {
  const text = fc.oneof(fc.string(), fc.json());
  const request = fc.jsonValue().filter((name) => typeof name !== 'string' || !Object.hasOwn(REQUESTS, name));
  fc.assert(
    fc.property(text, (sent) => void expect(parsePageMessage(sent) ?? {}).not.toHaveProperty('request')),
    { seed: 1, numRuns: 1000 },
  );
  fc.assert(
    fc.property(request, fc.jsonValue(), (name, ask) => void expect(parse(name, ask)).toEqual({ id: 1 })),
    { seed: 1, numRuns: 1000 },
  );
});

describe.each(Object.entries(REQUESTS))('%s', (request, { ask: schema }) => {
  test('a valid request arrives as it was sent, with any fields that a newer page has added', () => {
    fc.assert(
      fc.property(arbitraryOf(schema), (valid) => {
        const ask = isObject(valid) ? { ...valid, addedLater: [1] } : valid;
        expect(parse(request, ask)).toEqual({ id: 1, request, ask });
      }),
      { seed: 2, numRuns: 50 },
    );
  });

  test('arbitrary JSON is refused as its argument', () => {
    // Any object suits a request whose fields are all optional.
    const takesAnyObject = accepts(request, {});
    const junk = fc.jsonValue().filter((value) => value !== null && !(takesAnyObject && isObject(value)));
    fc.assert(
      fc.property(junk, (ask) => !accepts(request, ask)),
      { seed: 3, numRuns: 200 },
    );
  });
});

test.each([
  ['find', { name: 'x'.repeat(4096) }, true],
  ['find', { name: 'x'.repeat(4097) }, false],
  ['find', { name: 'x', beside: null }, false],
  ['pageFailed', { cause: 'x'.repeat(5000) }, true],
  ['quit', null, true],
  ['quit', {}, false],
  ['back', undefined, false],
  ['edit', { line: 1.5 }, false],
  ['record', { offset: 0, keys: [[1, 2, 3, 4, 5, 6, 7]], last: true }, false],
  ['order', { type: 'go', step: { slide: 1, layer: 0 } }, true],
  ['order', { type: 'next' }, false],
  ['order', { type: 'signal', signal: { type: 'key', key: 'a' } }, false],
  ['__proto__', undefined, false],
])('limit %#, of %s, holds', (request, ask, accepted) => {
  expect(accepts(request, ask)).toBe(accepted);
});

test('a number that overflows to infinity is refused', () => {
  const wheel = (pixels) => parsePageMessage(`{"id":1,"request":"signal","ask":{"type":"wheel","pixels":${pixels}}}`);
  expect([wheel('1e99').request, wheel('1e999')]).toEqual(['signal', { id: 1 }]);
});

test.each(['{}', '{"id":"1"}', '{"id":0.5}', '{"id":1e16}', 'null'])('%s has no id to answer to', (text) => {
  expect(parsePageMessage(text)).toBeNull();
});

describe('a snapshot', () => {
  const clock = { appearedAt: 1, movingSince: 2 };
  const view = { center: [0, 0, 0], turn: [0, 0, 0, 1], distance: 1, thrown: null };
  const [sample] = fc.sample(arbitraryOf(REQUESTS.share.ask), { seed: 4, numRuns: 1 });
  const withView = (change) => ({ ...sample, snapshot: { ...sample.snapshot, view: { ...view, ...change } } });
  const withClocks = (clocks) => ({
    ...sample,
    snapshot: { ...sample.snapshot, state: { ...sample.snapshot.state, clocks } },
  });

  test('needs vectors of the exact length, and an eye that is away from the centre', () => {
    const changes = [{}, { center: [0, 0] }, { center: [0, 0, 0, 0] }, { distance: 0 }];
    expect(changes.map((change) => accepts('share', withView(change)))).toEqual([true, false, false, false]);
  });

  test.each(['7', 'constructor', '__proto__'])('has its clock under the key %s checked', (key) => {
    expect([clock, 'soon'].map((value) => accepts('share', withClocks({ [key]: value })))).toEqual([true, false]);
  });
});
