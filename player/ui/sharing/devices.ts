import type { Player } from '../../playback/player.ts';
import type { DeviceInput } from '../../protocol/input.ts';
import type { Settings } from '../../protocol/session.ts';
import type { HostLink } from '../connection/host-link.ts';
import { keyOf } from '../input/keyboard.ts';

/**
 * Sends devices the input that the show forwards and, as Present3D does, the keys that a person presses. Input that
 * came from a device is not sent on.
 */
export function sendToDevices(host: HostLink, player: Player, { sends, kiosk }: Settings): void {
  const send = (input: DeviceInput): void => void host.ask('signal', input).catch(() => {});
  player.listen({
    effect(effect) {
      if (effect.type === 'forward') send({ ...effect, type: effect.events });
      if (effect.type !== 'broadcast' && !(effect.type === 'press' && effect.press.forwardToDevices)) return;
      send({ type: 'key', key: effect.press.key });
    },
  });
  window.addEventListener('keydown', (event) => {
    const key = keyOf(event);
    if (key !== null && key !== 'Escape' && !kiosk && !(event.target instanceof HTMLInputElement))
      send({ type: 'key', key });
  });
  if (sends !== 'mouse') return;
  for (const phase of ['down', 'move', 'up'] as const) {
    const forward = ({ isTrusted, buttons, clientX, clientY }: PointerEvent): unknown =>
      isTrusted &&
      send({ type: 'mouse', phase, pointerId: 0, buttons, x: clientX / innerWidth, y: 1 - clientY / innerHeight });
    window.addEventListener(`pointer${phase}`, forward, { capture: true });
  }
  window.addEventListener('wheel', ({ isTrusted, deltaY }) => isTrusted && send({ type: 'wheel', pixels: deltaY }));
}
