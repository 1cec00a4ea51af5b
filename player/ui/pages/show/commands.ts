/** Holds the handlers of the keymap's commands that act on the page, the window or the host. */
import type { Player } from '../../../playback/player.ts';
import type { PageCommand } from '../../../playback/player-hooks.ts';
import type { Authoring } from '../../authoring/authoring.ts';
import type { HostLink } from '../../connection/host-link.ts';
import type { Cursor } from '../../input/cursor.ts';
import type { Navigation } from '../../input/navigation.ts';
import type { Help } from '../../overlays/help.ts';
import type { Presenting } from '../../presenting/presenting.ts';
import { changeSeparation, nextMode, swapEyes, toggleStereo } from '../../stereo/commands.ts';
import type { StereoControls } from '../../stereo/controls.ts';

interface PageParts {
  readonly host: HostLink;
  readonly player: Player;
  readonly authoring: Authoring;
  readonly cursor: Cursor;
  readonly help: Help;
  readonly navigation: Navigation;
  readonly presenting: Presenting;
  readonly stereo: StereoControls;
  /** Returns to the menu that opened the show. Resolves with false if there is none. */
  back(): Promise<boolean>;
}

async function toggleFullScreen(host: HostLink): Promise<void> {
  if (await host.ask('toggleFullScreen')) return;
  await (document.fullscreenElement ? document.exitFullscreen() : document.documentElement.requestFullscreen());
}

/** Closes the help, or else goes back to the menu, or else quits. In a kiosk it only goes back. */
async function leave({ host, player, help, back }: PageParts): Promise<void> {
  if (player.kiosk) {
    if (player.shown) await back();
  } else if (help.open) help.toggle();
  else if (!(await back())) await host.ask('quit');
}

/** A handler may return a promise. If it throws or rejects, the page shows the error as a notice. */
export function createPageHandlers(parts: PageParts): Record<PageCommand, () => unknown> {
  const { host, player, authoring, cursor, help, navigation, presenting, stereo, back } = parts;
  return {
    overview: () => presenting.toggleOverview(),
    'presenter-view': () => presenting.openPresenterView(),
    'remote-qr-code': () => presenting.toggleRemoteCode(),
    'laser-pointer': () => presenting.toggleLaser(),
    'black-screen': () => presenting.toggleBlack(),
    'back-to-menu': () => back(),

    'reset-view': () => player.resetView(),
    'turn-left': () => navigation.nudge('left'),
    'turn-down': () => navigation.nudge('down'),
    'turn-up': () => navigation.nudge('up'),
    'turn-right': () => navigation.nudge('right'),
    'zoom-in': () => navigation.nudge('in'),
    'zoom-out': () => navigation.nudge('out'),
    'next-model': () => navigation.nudge('next'),
    'trackball-mode': () => navigation.chooseMode(1),
    'flight-mode': () => navigation.chooseMode(2),
    'drive-mode': () => navigation.chooseMode(3),
    'terrain-mode': () => navigation.chooseMode(4),
    'record-path': () => navigation.recordPath(),
    'save-path': () => navigation.savePath(),

    stereo: () => stereo.change(toggleStereo),
    'next-stereo-mode': () => stereo.change(nextMode),
    'swap-eyes': () => stereo.change(swapEyes),
    'less-depth': () => stereo.change(changeSeparation(-1)),
    'more-depth': () => stereo.change(changeSeparation(1)),

    'full-screen': () => toggleFullScreen(host),
    cursor: () => cursor.toggle(),
    reload: () => host.ask('reload'),
    edit: () => authoring.edit(),
    inspect: () => authoring.toggleInspector(),
    screenshot: () => presenting.saveScreenshot(),
    statistics: () => presenting.toggleStatistics(),
    help: () => help.toggle(),
    leave: () => leave(parts),
  };
}
