import { commandOfKey } from '../../keymap.ts';
import type { Player } from '../../playback/player.ts';
import type { Session } from '../../protocol/session.ts';
import type { HostLink } from '../connection/host-link.ts';

/** `setTimeout` fires at once for more than about 24 days. */
const LONGEST_IDLE_SECONDS = 86_400 * 24;

/** What the first input of a visit found. */
interface StateBeforeVisitor {
  readonly visitId: number;
  readonly autoRun: boolean;
  readonly paused: boolean;
}

export interface Idle {
  /** Whether somebody has been here within the idle time. */
  readonly busy: boolean;
}

/** A visitor's input holds auto-run. When they have gone, the show is put back as they found it. */
export function attachIdle(host: HostLink, player: Player, session: Session, idleSeconds: number): Idle {
  let timer: ReturnType<typeof setTimeout> | undefined;
  let beforeVisitor: StateBeforeVisitor | null = null;
  let startedByHand = false;

  async function restore(): Promise<void> {
    const [before, byHand] = [beforeVisitor, startedByHand];
    [timer, beforeVisitor, startedByHand] = [undefined, null, false];
    player.resetView();
    player.resetRenderOptions();
    if (await host.ask('back', { toFirst: true }).catch(() => false)) return;
    if (!player.wanted || timer !== undefined) return;
    const { visit, settings } = player.wanted.loadedShow;
    const here = before?.visitId === visit.id ? before : null;
    if (!here?.paused) player.dispatch({ type: 'pause', on: false });
    const on = settings.autoRun || (here?.autoRun ?? false);
    // The show may have started auto-run itself meanwhile, as a timeout that leads to an attract loop does.
    if (on || byHand) player.dispatch({ type: 'auto-run', on });
  }

  function restartTimer(): void {
    clearTimeout(timer);
    timer = setTimeout(restore, Math.min(idleSeconds, LONGEST_IDLE_SECONDS) * 1000);
  }

  function onInput(event: Event): void {
    // A mouse that lies on a table drifts.
    if (event.type === 'pointermove' && (event as PointerEvent).buttons === 0) return;
    restartTimer();
    if (!player.wanted) return;
    const { loadedShow, state } = player.wanted;
    const autoRun = state.autoRunFrom !== null;
    beforeVisitor ??= { visitId: loadedShow.visit.id, autoRun, paused: state.pausedAt !== null };
    if (autoRun) player.dispatch({ type: 'auto-run', on: false });
    if (event instanceof KeyboardEvent && commandOfKey(event.key) === 'start-auto-run') startedByHand = true;
  }

  for (const type of ['keydown', 'pointerdown', 'pointermove', 'wheel']) {
    window.addEventListener(type, onInput, { capture: true, passive: true });
  }
  // The page that this one replaces may have had a visitor.
  if (session.start) restartTimer();
  return {
    get busy() {
      return timer !== undefined;
    },
  };
}
