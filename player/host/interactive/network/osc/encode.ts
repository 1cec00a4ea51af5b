import { type OscArgInput, type OscMessageInput, toBuffer } from 'osc-min';
import { keysymOfKey } from '../../../../../schema/common/keys.ts';
import type { DeviceInput } from '../../../../protocol/input.ts';
import { BUTTON_BITS, SCROLL_DOWN, SCROLL_UP } from './decode.ts';

/** Marks a value as an integer, because a plain number is sent as a float. */
const integer = (value: number): OscArgInput => ({ type: 'integer', value });
const message = (address: string, ...args: OscArgInput[]): OscMessageInput => ({ address, args });

/** This encodes input for one receiver, in the form in which OpenSceneGraph's OSC device sends it. */
export class OscEncoder {
  #id = 0;
  #buttons = 0;
  readonly #touches = new Map<number, readonly [x: number, y: number]>();

  /** Returns one packet for each OSC event. A key makes two: its press and its release. */
  encode(input: DeviceInput): DataView[] {
    return this.#eventsOf(input).map((elements) =>
      toBuffer({ timetag: [0, 1], elements: [message('/osc/msg_id', BigInt(++this.#id)), ...elements] }),
    );
  }

  #eventsOf(input: DeviceInput): OscMessageInput[][] {
    if (input.type === 'key') {
      const keysym = keysymOfKey(input.key);
      return keysym === null
        ? []
        : ['press', 'release'].map((action) => [message(`/osgga/key/${action}`, integer(keysym))]);
    }
    if (input.type === 'wheel')
      return [[message('/osgga/mouse/scroll', integer(input.pixels < 0 ? SCROLL_UP : SCROLL_DOWN), 0, 0)]];
    const { phase, x, y, buttons, pointerId } = input;
    if (input.type === 'touch') {
      if (phase === 'up') this.#touches.delete(pointerId);
      else this.#touches.set(pointerId, [x, 1 - y]);
      const cursor = (...args: OscArgInput[]): OscMessageInput => message('/tuio/2Dcur', ...args);
      const places = [...this.#touches].map(([id, place]) => cursor('set', integer(id), ...place, 0, 0, 0));
      const alive = cursor('alive', ...[...this.#touches.keys()].map(integer));
      return [[cursor('source', 'p3d'), cursor('fseq', integer((this.#id + 1) % 2 ** 31)), alive, ...places]];
    }
    const button = integer(BUTTON_BITS.indexOf(buttons ^ this.#buttons) + 1 || 1);
    if (phase !== 'move') this.#buttons = buttons;
    const place = [2 * x - 1, 2 * y - 1];
    return [
      [
        message('/osgga/mouse/set_input_range', -1, -1, 1, 1),
        message('/osgga/mouse/y_orientation_increasing_upwards', true),
        phase === 'move'
          ? message('/osgga/mouse/motion', ...place)
          : message(`/osgga/mouse/${phase === 'down' ? 'press' : 'release'}`, ...place, button),
      ],
    ];
  }
}
