import type { KeyName } from '../../../schema/show/show.ts';
import type { Player } from '../../playback/player.ts';
import type { HostLink } from '../connection/host-link.ts';
import { once } from '../dom/once.ts';
import type { Notices } from '../overlays/notice.ts';
import type { KeyCommands } from '../pages/show/commands.ts';

const HINT_SECONDS = 4;

export function navigationKeys(host: HostLink, player: Player, notices: Notices): KeyCommands {
  const modes = once(async () => {
    const { attachModes, MODES } = await import('./navigation-modes.ts');
    return { MODES, choose: attachModes(player) };
  });
  const recorder = once(async () => (await import('./path-recorder.ts')).createRecorder(host, player));

  async function chooseMode(mode: 1 | 2 | 3 | 4): Promise<void> {
    const { MODES, choose } = await modes();
    choose(mode);
    notices.confirm(MODES[mode], HINT_SECONDS);
  }
  async function record(): Promise<void> {
    (await recorder()).start();
    notices.confirm('Recording the view. Z stops, and saves it', HINT_SECONDS);
  }
  async function save(): Promise<void> {
    const path = await (await recorder()).stop();
    notices.confirm(path ? `Saved ${path}` : 'Nothing is being recorded. z starts', HINT_SECONDS);
  }
  return new Map<KeyName, () => unknown>([
    ...([1, 2, 3, 4] as const).map((mode) => [`${mode}`, () => chooseMode(mode)] as const),
    ['record', record],
    ['save-recording', save],
  ]);
}
