/** These messages control the playing page from outside: from another window, a phone or an OSC device. */
import * as v from 'valibot';
import type { Move } from '../timeline/state.ts';
import { finite, type Infer, integer, shortText, step } from './fields.ts';
import type { SlidePointer } from './snapshot.ts';

const keyPress = v.object({ type: v.literal('key'), key: shortText });

export const DEVICE_INPUT = v.variant('type', [
  keyPress,
  v.object({ type: v.literal('wheel'), pixels: finite }),
  v.object({
    type: v.picklist(['mouse', 'touch']),
    phase: v.picklist(['down', 'move', 'up']),
    pointerId: integer,
    /** These buttons are down after the event. The bits are those of the DOM's `buttons`. */
    buttons: integer,
    /** `x` and `y` run from 0 to 1 across the window, with y up. */
    x: finite,
    y: finite,
  }),
]);

/** This is keyboard or pointer input on its way to or from an OSC device. */
export type DeviceInput = Infer<typeof DEVICE_INPUT>;

/** A page, such as the presenter's window, may send only these remote commands. */
export const PAGE_COMMAND = v.variant('type', [keyPress, v.object({ type: v.literal('go'), step })]);

/** Only the host makes these, from the phone's requests and from devices' packets, which it has checked itself. */
type HostCommand =
  | { readonly type: Move | 'first' | 'last' | 'restart' }
  | { readonly type: 'auto-run' | 'pause'; readonly on: boolean }
  | { readonly type: 'black'; readonly on: boolean }
  | { readonly type: 'turn'; readonly by: SlidePointer }
  | { readonly type: 'zoom'; readonly factor: number }
  | { readonly type: 'home' }
  | { readonly type: 'signal'; readonly signal: DeviceInput };

/** A remote command asks the leading page to do something. It reaches that page in an `order` event. */
export type RemoteCommand = Infer<typeof PAGE_COMMAND> | HostCommand;
