/** The keys that act on the window and the host, rather than on the show. */
import type { KeyName } from '../../../../schema/show/show.ts';
import type { Player } from '../../../playback/player.ts';
import type { HostLink } from '../../connection/host-link.ts';
import type { Cursor } from '../../input/cursor.ts';
import { createHelp } from '../../overlays/help.ts';

export type KeyCommands = ReadonlyMap<KeyName, () => unknown>;

async function toggleFullScreen(host: HostLink): Promise<void> {
  if (await host.ask('toggleFullScreen')) return;
  await (document.fullscreenElement ? document.exitFullscreen() : document.documentElement.requestFullscreen());
}

/** `back` returns to the menu that opened the show, and tells whether there was one. */
export function windowKeys(host: HostLink, player: Player, cursor: Cursor, back: () => Promise<boolean>): KeyCommands {
  const help = createHelp(document.body);
  return new Map<KeyName, () => unknown>([
    [' ', () => player.resetView()],
    ['c', () => cursor.toggle()],
    ['f', () => toggleFullScreen(host)],
    ['F5', () => toggleFullScreen(host)],
    ['?', () => help.toggle()],
    ['R', () => host.ask('reload')],
    ['Escape', async () => (help.open ? help.toggle() : (await back()) || host.ask('quit'))],
  ]);
}
