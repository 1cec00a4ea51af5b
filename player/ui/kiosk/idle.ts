import { commandOfKey } from '../../keymap.ts';
import type { Player } from '../../playback/player.ts';
import type { Session } from '../../protocol/session.ts';
import type { HostLink } from '../connection/host-link.ts';

/** The idle time is capped, because `setTimeout` fires at once if it is given more than about 24 days. */
const LONGEST_IDLE_SECONDS = 86_400 * 24;

/** Records how the show was playing when a visitor first touched it. */
interface StateBeforeVisitor {
  readonly visitId: number;
  readonly autoRun: boolean;
  readonly paused: boolean;
}

export interface Idle {
  /** This is true if there has been input within the idle time. */
  readonly busy: boolean;
}

/**
 * Stops auto-run when a visitor gives any input. After `idleSeconds` without input, it puts the show back as the
 * visitor found it.
 */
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
    // Otherwise auto-run is left alone, since the show may have started it, as a timeout to an attract loop does.
    if (on || byHand) player.dispatch({ type: 'auto-run', on });
  }

  function restartTimer(): void {
    clearTimeout(timer);
    timer = setTimeout(restore, Math.min(idleSeconds, LONGEST_IDLE_SECONDS) * 1000);
  }

  function onInput(event: Event): void {
    // A move with no button held does not count, because a mouse that lies on a table drifts.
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
  // This page replaces one that may have had a visitor, so the idle time starts now.
  if (session.start) restartTimer();
  return {
    get busy() {
      return timer !== undefined;
    },
  };
}
