import { keyHint } from '../../keymap.ts';
import type { Player } from '../../playback/player.ts';
import { objectsAt } from '../../timeline/steps/steps.ts';
import type { Notices } from '../overlays/notice.ts';
import { claims } from './claims.ts';

const TAP_PIXELS = 10;
/** A tap within this fraction of the window's width, from either side, changes the step. */
const SIDE = 0.25;
const HINT_SECONDS = 5;

/**
 * Lets a tap at the left or right side change the step. An exported show needs this, because it has no control bar and
 * its reader may have no keyboard. It is off on steps that have buttons, and on a model that turns by itself.
 */
export function attachTapSteps(canvas: HTMLCanvasElement, player: Player, notices: Notices): void {
  const hasButtons = (): boolean =>
    !player.shown ||
    objectsAt(player.shown.loadedShow.show, player.shown.state.step).some(({ actions }) => actions.length > 0);
  let pressed: { event: PointerEvent; free: boolean } | null = null;
  let hinted = false;
  canvas.addEventListener('pointerdown', (event) => {
    pressed = { event, free: !hasButtons() && claims.get(event) !== 'on' };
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
