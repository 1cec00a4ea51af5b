/** This file turns OpenSceneGraph's OSC messages, and TUIO's touches, into device input. */
import { fromBuffer, type OscMessageOutput, type OscPacketOutput } from 'osc-min';
import { keyOfKeysym } from '../../../../../schema/common/keys.ts';
import type { DeviceInput } from '../../../../protocol/input.ts';

/** These are the DOM's bits for OpenSceneGraph's buttons 1, 2 and 3. */
export const BUTTON_BITS = [1, 4, 2];
export const [SCROLL_UP, SCROLL_DOWN] = [3, 4];
/** OpenSceneGraph's `OscReceivingDevice` names a button by its number. The names are this player's own. */
const TOGGLED_BUTTONS = new Map(
  ['left', 'middle', 'right'].flatMap((name, index) =>
    [name, index + 1].map((button) => [`/osgga/mouse/toggle/${button}` as string, index + 1] as const),
  ),
);
const WHEEL_PIXELS = 100;
/** After a silence this long, a sender may have restarted and be numbering its messages from the start. */
const FORGET_SECONDS = 0.5;
const [MAX_BYTES, MAX_MESSAGES, MAX_TOUCHES] = [8192, 64, 16];

function messagesIn(packet: OscPacketOutput): OscMessageOutput[] {
  return packet.oscType === 'bundle' ? packet.elements.flatMap(messagesIn) : [packet];
}

/** This decodes the packets of one sender, and remembers that sender's mouse, touches and last message number. */
export class OscDecoder {
  #last = { id: 0, at: -Infinity };
  #range = [-1, -1, 1, 1];
  #upwards = false;
  #mouse = { x: 0.5, y: 0.5, buttons: 0 };
  readonly #touches = new Map<number, { x: number; y: number }>();

  /** Returns no input for a packet that is repeated or malformed. `seconds` is the time of its arrival. */
  decode(bytes: Uint8Array, seconds: number): DeviceInput[] {
    let messages: OscMessageOutput[];
    try {
      messages = bytes.length <= MAX_BYTES ? messagesIn(fromBuffer(bytes)).slice(0, MAX_MESSAGES) : [];
    } catch {
      return [];
    }
    const id = Number(messages.find(({ address }) => address === '/osc/msg_id')?.args[0]?.value ?? 0);
    if (id > 0) {
      const repeated = id <= this.#last.id && seconds - this.#last.at <= FORGET_SECONDS;
      this.#last = { id: repeated ? this.#last.id : id, at: seconds };
      if (repeated) return [];
    }
    return messages.flatMap(({ address, args }) => {
      const values = args.map(({ value }) => value);
      const numbers = values.map((value) =>
        ['number', 'bigint', 'boolean'].includes(typeof value) ? Number(value) : Number.NaN,
      );
      if (address === '/tuio/2Dcur')
        return numbers.slice(1).every(Number.isFinite) ? this.#touch(values[0], numbers.slice(1)) : [];
      return numbers.length > 0 && numbers.every(Number.isFinite) ? this.#decodeMessage(address, numbers) : [];
    });
  }

  #decodeMessage(address: string, numbers: number[]): DeviceInput[] {
    const [first = 0, second = 0, third = 1] = numbers;
    const toggled = TOGGLED_BUTTONS.get(address);
    if (toggled) return [this.#button(toggled, first > 0)];
    switch (address.replace(/^\/osgga\//, '')) {
      case 'key/press':
      case 'key/press_and_release':
        return Number.isInteger(first) && first > 0 ? [{ type: 'key', key: keyOfKeysym(first) }] : [];
      case 'mouse/set_input_range':
        if (numbers.length === 4 && first !== third && second !== numbers[3]) this.#range = numbers;
        return [];
      case 'mouse/y_orientation_increasing_upwards':
        this.#upwards = first !== 0;
        return [];
      case 'mouse/motion':
        return [this.#moveTo(first, second)];
      case 'mouse/press':
      case 'mouse/doublepress':
      case 'mouse/release':
        return [this.#moveTo(first, second), this.#button(third, !address.endsWith('release'))];
      case 'mouse/scroll':
        return [
          {
            type: 'wheel',
            pixels:
              first === SCROLL_UP
                ? -WHEEL_PIXELS
                : first === SCROLL_DOWN
                  ? WHEEL_PIXELS
                  : Math.max(-1000, Math.min(1000, -(numbers[2] ?? 0))),
          },
        ];
      default:
        return [];
    }
  }

  #moveTo(x: number, y: number): DeviceInput {
    const [left = 0, low = 0, right = 1, high = 1] = this.#range;
    const fraction = (value: number, from: number, to: number): number =>
      Math.max(-1, Math.min(2, (value - from) / (to - from)));
    this.#mouse = {
      ...this.#mouse,
      x: fraction(x, left, right),
      y: this.#upwards ? fraction(y, low, high) : fraction(y, high, low),
    };
    return { type: 'mouse', phase: 'move', pointerId: 0, ...this.#mouse };
  }

  #button(button: number, down: boolean): DeviceInput {
    const [bit = 1, { buttons }] = [BUTTON_BITS[button - 1], this.#mouse];
    this.#mouse = { ...this.#mouse, buttons: down ? buttons | bit : buttons & ~bit };
    return { type: 'mouse', phase: down ? 'down' : 'up', pointerId: 0, ...this.#mouse };
  }

  #touch(command: unknown, numbers: number[]): DeviceInput[] {
    if (command === 'alive') {
      const ended = [...this.#touches].filter(([id]) => !numbers.includes(id));
      for (const [id] of ended) this.#touches.delete(id);
      return ended.map(([pointerId, place]) => ({ type: 'touch', phase: 'up', pointerId, buttons: 0, ...place }));
    }
    const [pointerId = 0, x = 0, down = 0] = numbers;
    const known = this.#touches.has(pointerId);
    if (command !== 'set' || Math.max(Math.abs(x), Math.abs(down)) > 2 || (!known && this.#touches.size >= MAX_TOUCHES))
      return [];
    // OpenSceneGraph negates the height of a touch that was counted upwards.
    const place = { x, y: down < 0 ? -down : 1 - down };
    this.#touches.set(pointerId, place);
    return [{ type: 'touch', phase: known ? 'move' : 'down', pointerId, buttons: 1, ...place }];
  }
}
