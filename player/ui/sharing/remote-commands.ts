/** Carries out the commands that come from the presenter's window, the desktop menu, a remote control or a device. */

import { rotateView, stopSpin, trackballRotation, zoomView } from '../../camera/view.ts';
import { now } from '../../playback/clock.ts';
import type { Player } from '../../playback/player.ts';
import type { DeviceInput, RemoteCommand } from '../../protocol/input.ts';
import type { Dragging } from '../input/model-dragging.ts';
import type { Presenting } from '../presenting/presenting.ts';

/** A device's pointers are numbered from here, far above the ids of real pointers. */
const FIRST_POINTER_ID = 1_000_000;

let heldButtons = 0;

/** Presses a device's key, or dispatches its pointer or wheel input on the canvas as a DOM event. */
function replayDeviceInput(input: DeviceInput, player: Player): void {
  const canvas = player.stage.renderer.webgl.domElement;
  const bubbling = { bubbles: true, cancelable: true };
  if (input.type === 'key') player.press(input.key, 'device');
  else if (input.type === 'wheel') canvas.dispatchEvent(new WheelEvent('wheel', { ...bubbling, deltaY: input.pixels }));
  else {
    const { type, phase, pointerId, buttons, x, y } = input;
    const changed = type === 'mouse' ? buttons ^ heldButtons : 1;
    if (type === 'mouse') heldButtons = buttons;
    canvas.dispatchEvent(
      new PointerEvent(`pointer${phase}`, {
        ...bubbling,
        pointerType: type,
        pointerId: FIRST_POINTER_ID + (type === 'touch' ? pointerId + 1 : 0),
        button: phase === 'move' ? -1 : Math.max(0, [1, 4, 2].indexOf(changed)),
        buttons,
        clientX: x * innerWidth,
        clientY: (1 - y) * innerHeight,
      }),
    );
  }
}

export function runRemoteCommand(
  command: RemoteCommand,
  player: Player,
  presenting: Presenting,
  dragging: Dragging | null,
): void {
  if (command.type === 'key') presenting.press(command.key);
  else if (command.type === 'signal') replayDeviceInput(command.signal, player);
  else if (command.type === 'black') presenting.setBlack(command.on);
  else if (command.type === 'home') player.resetView();
  else if (command.type === 'zoom') {
    if (!dragging?.zoomBy(1 / command.factor)) player.moveView((view) => zoomView(view, command.factor));
  } else if (command.type === 'turn') {
    if (!dragging?.turnBy(command.by))
      player.moveView((view) => rotateView(stopSpin(view, now()), trackballRotation({ x: 0, y: 0 }, command.by)));
  } else player.dispatch(command);
}
