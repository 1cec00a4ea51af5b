import { keyHint } from '../../keymap.ts';
import type { Player } from '../../playback/player.ts';
import type { HostLink } from '../connection/host-link.ts';
import { once } from '../dom/once.ts';
import type { Notices } from '../overlays/notice.ts';
import type { Dragging, Nudge } from './model-dragging.ts';
import type { Mode } from './navigation-modes.ts';

const HINT_SECONDS = 4;

/** Runs the navigation modes, the turning of single models and the recording of camera paths. Each is loaded on first use. */
export interface Navigation {
  chooseMode(mode: Mode): Promise<void>;
  /** Turns or zooms by a key: the chosen model if the step has one that turns by itself, and otherwise the slide. */
  nudge(way: Nudge): Promise<void>;
  /** This is null until a show has had a model with `drag`, or a key has needed it. */
  readonly dragging: Dragging | null;
  recordPath(): Promise<void>;
  savePath(): Promise<void>;
}

export function createNavigation(host: HostLink, player: Player, notices: Notices): Navigation {
  const modes = once(async () => {
    const { attachModes, MODES } = await import('./navigation-modes.ts');
    return { MODES, choose: attachModes(player) };
  });
  const recorder = once(async () => (await import('./path-recorder.ts')).createRecorder(host, player));
  let dragging: Dragging | null = null;
  const loadDragging = once(async () => {
    dragging = (await import('./model-dragging.ts')).attachDragging(player, notices);
    return dragging;
  });
  player.listen({ opening: ({ show }) => show.items.some((item) => 'drag' in item) && loadDragging() });

  async function chooseMode(mode: Mode): Promise<void> {
    const { MODES, choose } = await modes();
    choose(mode);
    notices.confirm(MODES[mode], HINT_SECONDS);
  }
  async function recordPath(): Promise<void> {
    (await recorder()).start();
    notices.confirm(`Recording the view. ${keyHint('save-path')} stops, and saves it`, HINT_SECONDS);
  }
  async function savePath(): Promise<void> {
    const path = await (await recorder()).stop();
    notices.confirm(
      path ? `Saved ${path}` : `Nothing is being recorded. ${keyHint('record-path')} starts`,
      HINT_SECONDS,
    );
  }
  return {
    chooseMode,
    nudge: async (way) => (await loadDragging()).nudge(way),
    get dragging() {
      return dragging;
    },
    recordPath,
    savePath,
  };
}
