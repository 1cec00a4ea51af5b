/** The presenter's tools: overview, black screen, laser, control bar, go-to-number, statistics and screenshots. */
import type { KeyName } from '../../../schema/show/show.ts';
import type { Player } from '../../playback/player.ts';
import { overridesKey } from '../../timeline/actions.ts';
import type { HostLink } from '../connection/host-link.ts';
import { openPresenter } from '../connection/presenter-window.ts';
import { isSite } from '../connection/site-link.ts';
import { element } from '../dom/elements.ts';
import { once } from '../dom/once.ts';
import type { ControlBar } from '../overlays/control-bar.ts';
import { createGoTo } from '../overlays/go-to.ts';
import { createLaser, type Point } from '../overlays/laser.ts';
import { createNarration } from '../overlays/narration.ts';
import type { Notices } from '../overlays/notice.ts';
import type { KeyCommands } from '../pages/show/commands.ts';
import { attachControls } from './controls.ts';

export interface PresentingParts {
  readonly host: HostLink;
  readonly player: Player;
  readonly notices: Notices;
  /** Does a key's usual job, whatever the show binds it to. */
  command(key: KeyName): void;
}

export interface Presenting {
  readonly keys: KeyCommands;
  readonly bar: ControlBar;
  readonly black: boolean;
  blacken(on: boolean): void;
  /** A person's key, rather than a show's. */
  press(key: KeyName): void;
}

/** Only a person's key becomes one of these commands, so a show cannot fill the disk, or open windows or an editor. */
const PERSONAL_KEYS = new Map([
  ['m', 'screenshot'],
  ['P', 'presenter'],
  ['Q', 'remote-code'],
  ['E', 'edit'],
  ['I', 'inspect'],
  ['z', 'record'],
  ['Z', 'save-recording'],
]);

/** The same place in each eye's part of the window. */
function twinsOf({ shown, stage: { renderer } }: Player, [x, y]: Point): Point[] {
  if (!shown) return [[x, y]];
  const { settings } = shown.loadedShow;
  const scale = renderer.size.width / innerWidth;
  const own = renderer.viewNear(settings, x * scale, (innerHeight - y) * scale).viewport;
  const shifts = renderer.views(settings).map(({ viewport }): Point => [viewport.x - own.x, own.y - viewport.y]);
  const others = shifts.filter(([across, down]) => across !== 0 || down !== 0);
  return [[x, y], ...others.map(([across, down]): Point => [x + across / scale, y + down / scale])];
}

export function attachPresenting({ host, player, notices, command }: PresentingParts): Presenting {
  const { body } = document;
  player.listen({ shown: createNarration(body) });
  const laser = createLaser(body, (point) => twinsOf(player, point));
  const black = body.appendChild(element('div', { class: 'blackout', hidden: '' }));
  const controls = attachControls(body, player, command);
  const goTo = createGoTo(body, player);
  const overview = once(async () => new (await import('./overview.ts')).Overview(body, player, host.files));
  const statistics = once(async () => (await import('../overlays/statistics.ts')).createStatistics(body, player));

  const toggleBlack = (): void => {
    controls.showOn('.', !black.toggleAttribute('hidden'));
    // Those who follow hear of it with the next frame.
    player.redraw();
  };
  const toggleLaser = (): void => {
    laser.toggle();
    controls.showOn('x', laser.on);
  };
  const screenshot = async (): Promise<void> => {
    const path = await (await import('./screenshot.ts')).saveScreenshot(host, player);
    if (path) notices.confirm(`Saved ${path}`);
  };
  black.addEventListener('click', () => command('.'));

  return {
    bar: controls.bar,
    get black() {
      return !black.hidden;
    },
    blacken: (on) => void (on === black.hidden && toggleBlack()),
    keys: new Map<KeyName, () => unknown>([
      ['v', async () => (await overview()).toggle()],
      ['x', toggleLaser],
      ['.', toggleBlack],
      ['s', async () => (await statistics())()],
      ['screenshot', screenshot],
      ['remote-code', async () => isSite || (await import('./remote-control.ts')).showRemoteCode(host, notices)],
      ['presenter', () => isSite || openPresenter()],
    ]),
    press(key) {
      const { wanted } = player;
      const free = wanted !== null && !overridesKey(wanted.loadedShow.show, wanted.state, key);
      const helping = body.querySelector('dialog[open]') !== null;
      if (!helping && goTo(key)) player.noteInput();
      else if (key === 'Escape' && !helping && !black.hidden) toggleBlack();
      else if (key === 'Escape' && !helping && laser.on) toggleLaser();
      else {
        const personal = PERSONAL_KEYS.get(key);
        if (personal && free) command(personal);
        player.press(key);
      }
    },
  };
}
