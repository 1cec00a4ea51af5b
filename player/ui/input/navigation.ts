import { keyHint } from '../../keymap.ts';
import type { Player } from '../../playback/player.ts';
import type { HostLink } from '../connection/host-link.ts';
import { once } from '../dom/once.ts';
import type { Notices } from '../overlays/notice.ts';
import type { Mode } from './navigation-modes.ts';

const HINT_SECONDS = 4;

/** Runs the navigation modes and the recording of camera paths. Each is loaded on first use. */
export interface Navigation {
  chooseMode(mode: Mode): Promise<void>;
  recordPath(): Promise<void>;
  savePath(): Promise<void>;
}

export function createNavigation(host: HostLink, player: Player, notices: Notices): Navigation {
  const modes = once(async () => {
    const { attachModes, MODES } = await import('./navigation-modes.ts');
    return { MODES, choose: attachModes(player) };
  });
  const recorder = once(async () => (await import('./path-recorder.ts')).createRecorder(host, player));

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
  return { chooseMode, recordPath, savePath };
}
