import { keyHint } from '../../keymap.ts';
import type { Player } from '../../playback/player.ts';
import { objectsAt } from '../../timeline/steps/steps.ts';
import type { Notices } from '../overlays/notice.ts';

const TAP_PIXELS = 10;
/** The share of the window, at each side, that steps. */
const SIDE = 0.25;
const HINT_SECONDS = 5;

/** An exported show has no control bar, and its reader may have no keyboard. Steps with buttons are left to them. */
export function attachTapSteps(canvas: HTMLCanvasElement, player: Player, notices: Notices): void {
  const hasButtons = (): boolean =>
    !player.shown ||
    objectsAt(player.shown.loadedShow.show, player.shown.state.step).some(({ actions }) => actions.length > 0);
  let pressed: { event: PointerEvent; free: boolean } | null = null;
  let hinted = false;
  canvas.addEventListener('pointerdown', (event) => {
    pressed = { event, free: !hasButtons() };
  });
  canvas.addEventListener('click', ({ clientX, clientY }) => {
    if (!pressed?.free || Math.hypot(clientX - pressed.event.clientX, clientY - pressed.event.clientY) > TAP_PIXELS)
      return;
    if (clientX < SIDE * innerWidth) player.dispatch({ type: 'previous' });
    else if (clientX > (1 - SIDE) * innerWidth) player.dispatch({ type: 'next' });
  });
  player.listen({
    shown({ state }) {
      if (hinted || hasButtons() || state.autoRunFrom !== null) return;
      hinted = true;
      notices.confirm(`Tap the right side, or press ${keyHint('next-step')}, to go on`, HINT_SECONDS);
    },
  });
}
