import type { KeyName } from '../../schema/show/show.ts';
import type { Move } from '../timeline/state.ts';
import type { Step } from '../timeline/steps/when.ts';
import type { SlidePointer } from './snapshot.ts';

/** What a presenter's window or a remote control asks of the page that leads. */
export type RemoteCommand =
  | { readonly type: 'key'; readonly key: KeyName }
  | { readonly type: 'go'; readonly step: Step }
  | { readonly type: Move | 'first' | 'last' | 'restart' }
  | { readonly type: 'auto-run' | 'pause'; readonly on: boolean }
  | { readonly type: 'black'; readonly on: boolean }
  | { readonly type: 'turn'; readonly by: SlidePointer }
  | { readonly type: 'zoom'; readonly factor: number }
  | { readonly type: 'home' }
  | { readonly type: 'signal'; readonly signal: DeviceInput };

/** Input on its way to or from a device. */
export type DeviceInput =
  | { readonly type: 'key'; readonly key: KeyName }
  | { readonly type: 'wheel'; readonly pixels: number }
  | {
      readonly type: 'mouse' | 'touch';
      readonly phase: 'down' | 'move' | 'up';
      readonly pointerId: number;
      /** Those that are down afterwards, as the DOM counts them. */
      readonly buttons: number;
      /** From 0 to 1 across the window, y up. */
      readonly x: number;
      readonly y: number;
    };
