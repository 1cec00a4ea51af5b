import fc from 'fast-check';
import * as v from 'valibot';
import { describe, expect, test } from 'vitest';
import { rowOf, TOPICS } from '../../player/protocol/network/mqtt.ts';
import { parseAction } from '../../player/protocol/network/remote-api.ts';
import { readShow } from '../../schema/index.ts';
import { arbitraryOf } from './arbitrary.ts';

describe.each(Object.entries(TOPICS))('the MQTT topic %s', (topic, { message: schema }) => {
  test('accepts a valid message after its trip through JSON, with any fields that a newer player has added', () => {
    const arrives = (message) => JSON.parse(JSON.stringify({ ...message, addedLater: 1 }));
    fc.assert(
      fc.property(arbitraryOf(schema), (message) => v.is(rowOf(`${topic}/name`).message, arrives(message))),
      { seed: 5, numRuns: 50 },
    );
  });

  test('refuses arbitrary JSON', () => {
    fc.assert(
      fc.property(fc.jsonValue(), (message) => !v.is(schema, message)),
      { seed: 6, numRuns: 200 },
    );
  });
});

describe("the phone's API", () => {
  const xml = '<presentation><slide><layer/><layer/></slide><slide><layer/></slide></presentation>';
  const { show } = readShow(new TextEncoder().encode(xml), { file: 'a.p3d' });
  const parse = (action, query) => parseAction(action, new URLSearchParams(query), show);

  test.each([
    ['next', 'other=1', { type: 'next' }],
    ['pause', '', { type: 'pause', on: true }],
    ['black', 'on=0&on=1', { type: 'black', on: false }],
    ['turn', 'x=&y=-2', { type: 'turn', by: { x: 0, y: -2 } }],
    ['zoom', 'factor=0.1', { type: 'zoom', factor: 0.1 }],
    ['go', 'slide=1&layer=2', { type: 'go', step: { slide: 0, layer: 1 } }],
  ])('turns %s?%s into a command', (action, query, command) => {
    expect(parse(action, query)).toEqual({ command });
  });

  test.each([
    ['zoom', '', 400, 'factor must be from 0.1 to 10'],
    ['turn', 'x=far&y=9', 400, 'x must be from -2 to 2'],
    ['go', 'slide=3', 400, 'slide must be from 1 to 2'],
    ['go', 'slide=2&layer=2', 400, 'the show has no such step'],
    ['key', 'key=e', 404, 'no such action'],
    ['constructor', '', 404, 'no such action'],
  ])('refuses %s?%s', (action, query, status, error) => {
    expect(parse(action, query)).toEqual({ status, error });
  });

  test('goes only to steps that the show has, whatever the query', () => {
    const value = fc.oneof(fc.string(), fc.double().map(String), fc.integer({ min: -1, max: 3 }).map(String));
    fc.assert(
      fc.property(value, value, (slide, layer) => {
        const { command, status } = parse('go', { slide, layer });
        if (command) expect(['0.0', '0.1', '1.0']).toContain(`${command.step.slide}.${command.step.layer}`);
        else expect(status).toBe(400);
      }),
      { seed: 7, numRuns: 2000 },
    );
  });
});
