import fc from 'fast-check';
import { toBuffer } from 'osc-min';
import * as v from 'valibot';
import { describe, expect, test } from 'vitest';
import { runProgram } from '../../../player/host/cli/program.ts';
import { ClockOffset } from '../../../player/host/interactive/network/mqtt/clock-offset.ts';
import { OscDecoder } from '../../../player/host/interactive/network/osc/decode.ts';
import { OscEncoder } from '../../../player/host/interactive/network/osc/encode.ts';
import { rateLimit } from '../../../player/host/util/time/rate-limit.ts';
import { DEVICE_INPUT } from '../../../player/protocol/input.ts';

const bytesOf = (view) => new Uint8Array(view.buffer, view.byteOffset, view.byteLength);

describe('OSC', () => {
  const press = (id) =>
    bytesOf(
      toBuffer({
        timetag: [0, 1],
        elements: [
          { address: '/osc/msg_id', args: BigInt(id) },
          { address: '/osgga/key/press', args: 0xff56 },
        ],
      }),
    );

  test('drops repeats by their id, until a silence', () => {
    const decoder = new OscDecoder();
    const counts = [
      [5, 0],
      [5, 0.1],
      [4, 0.2],
      [6, 0.3],
      [1, 0.9],
    ].map(([id, seconds]) => decoder.decode(press(id), seconds).length);
    expect(counts).toEqual([1, 0, 0, 1, 1]);
  });

  test.each([
    [{ type: 'key', key: 'PageDown' }],
    [{ type: 'wheel', pixels: -100 }],
    [{ type: 'mouse', phase: 'down', pointerId: 0, buttons: 2, x: 0.25, y: 0.75 }],
    [{ type: 'touch', phase: 'down', pointerId: 7, buttons: 1, x: 0.25, y: 0.75 }],
  ])('carries %j', (signal) => {
    const decoder = new OscDecoder();
    expect(
      new OscEncoder()
        .encode(signal)
        .flatMap((packet) => decoder.decode(bytesOf(packet), 0))
        .at(-1),
    ).toEqual(signal);
  });

  test.each([
    ['1', 1],
    ['2', 4],
    ['3', 2],
    ['left', 1],
    ['middle', 4],
    ['right', 2],
  ])('takes /osgga/mouse/toggle/%s for a button', (name, buttons) => {
    const decoder = new OscDecoder();
    const toggle = (args) => decoder.decode(bytesOf(toBuffer({ address: `/osgga/mouse/toggle/${name}`, args })), 0);
    expect([...toggle(1), ...toggle(0)]).toMatchObject([
      { phase: 'down', buttons },
      { phase: 'up', buttons: 0 },
    ]);
  });

  test('decodes only well-formed input, however a packet is damaged', () => {
    const encoder = new OscEncoder();
    const packets = ['mouse', 'touch'].map((type) =>
      bytesOf(encoder.encode({ type, phase: 'down', pointerId: 1, buttons: 1, x: 0.5, y: 0.5 })[0]),
    );
    const damaged = fc
      .tuple(fc.constantFrom(...packets), fc.nat(200), fc.constantFrom(0, 127, 128, 255, 91), fc.nat(400))
      .map(([packet, at, byte, length]) => {
        const copy = packet.slice(0, length);
        return copy.fill(byte, at, at + 2);
      });
    fc.assert(
      fc.property(damaged, (bytes) => new OscDecoder().decode(bytes, 0).every((input) => v.is(DEVICE_INPUT, input))),
      { seed: 9, numRuns: 3000 },
    );
  });
});

test("a clock's offset is worked out from the quickest way out and the quickest way back, and follows a jump", () => {
  const offset = new ClockOffset();
  offset.add(0, 100.01, 0.04);
  offset.add(1, 101.03, 1.04);
  expect(offset.seconds).toBeCloseTo(100, 6);
  offset.add(2, 502.01, 2.02);
  expect(offset.seconds).toBeCloseTo(500, 6);
});

test('a flood is cut to its rate', () => {
  let seconds = 0;
  const mayTake = rateLimit(10, { now: () => seconds });
  const taken = () => Array.from({ length: 100 }, mayTake).filter(Boolean).length;
  expect(taken()).toBe(10);
  seconds = 0.5;
  expect(taken()).toBe(5);
});

test.each([
  ['a.p3d', undefined],
  ['--lead a.p3d', { lead: { port: 1883 } }],
  ['--master a.p3d', { lead: { port: 1883 } }],
  [
    '--remote a.p3d --lead mqtt://hall:1 --group east',
    { lead: 'mqtt://hall:1', remote: { port: 8033 }, group: 'east' },
  ],
  [
    '--remote 127.0.0.1:81 a.p3d --follow mqtts://hall --view left',
    { follow: 'mqtts://hall', view: 'left', remote: { host: '127.0.0.1', port: 81 } },
  ],
  ['--device hall:9000.sender.osc a.p3d', { devices: [{ host: 'hall', port: 9000, sends: true }] }],
])('%s asks for its network', async (line, network) => {
  const requests = [];
  await runProgram(line.split(' '), async (request) => requests.push(request) && 0);
  expect(requests).toMatchObject([{ location: 'a.p3d' }]);
  if (network) expect(requests[0].flags.network).toMatchObject(network);
  else expect(requests[0].flags.network).toBeUndefined();
});
