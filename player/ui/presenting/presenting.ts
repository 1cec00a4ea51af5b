/**
 * Sets up the presenter's tools: the overview, black screen, laser pointer, control bar, go-to box, statistics and
 * screenshots.
 */
import type { KeyName } from '../../../schema/show/show.ts';
import type { Player } from '../../playback/player.ts';
import type { HostLink } from '../connection/host-link.ts';
import { isSite } from '../connection/is-site.ts';
import { openPresenter } from '../connection/presenter-window.ts';
import { element } from '../dom/elements.ts';
import { once } from '../dom/once.ts';
import type { ControlBar } from '../overlays/control-bar.ts';
import { createGoTo } from '../overlays/go-to.ts';
import { createLaser, type Point } from '../overlays/laser.ts';
import { createNarration } from '../overlays/narration.ts';
import type { Notices } from '../overlays/notice.ts';
import { attachControls } from './controls.ts';

export interface PresentingParts {
  readonly host: HostLink;
  readonly player: Player;
  readonly notices: Notices;
}

export interface Presenting {
  readonly bar: ControlBar;
  readonly black: boolean;
  setBlack(on: boolean): void;
  toggleBlack(): void;
  toggleLaser(): void;
  toggleOverview(): Promise<void>;
  toggleStatistics(): Promise<void>;
  toggleRemoteCode(): Promise<void>;
  openPresenterView(): void;
  saveScreenshot(): Promise<void>;
  /** Takes a person's key. The go-to box, the black screen and the laser may use it before the player gets it. */
  press(key: KeyName): void;
}

/** Returns a point of the window together with the matching point in each other eye's viewport. */
function pointsForEachEye({ shown, stage: { renderer } }: Player, [x, y]: Point): Point[] {
  if (!shown) return [[x, y]];
  const { settings } = shown.loadedShow;
  const scale = renderer.size.width / innerWidth;
  const own = renderer.viewNear(settings, x * scale, (innerHeight - y) * scale).viewport;
  const shifts = renderer.views(settings).map(({ viewport }): Point => [viewport.x - own.x, own.y - viewport.y]);
  const others = shifts.filter(([across, down]) => across !== 0 || down !== 0);
  return [[x, y], ...others.map(([across, down]): Point => [x + across / scale, y + down / scale])];
}

export function attachPresenting({ host, player, notices }: PresentingParts): Presenting {
  const { body } = document;
  player.listen({ shown: createNarration(body) });
  const laser = createLaser(body, (point) => pointsForEachEye(player, point));
  const black = body.appendChild(element('div', { class: 'blackout', hidden: '' }));
  const controls = attachControls(body, player);
  const goTo = createGoTo(body, player);
  const overview = once(async () => new (await import('./overview.ts')).Overview(body, player, host.files));
  const statistics = once(async () => (await import('../overlays/statistics.ts')).createStatistics(body, player));

  const toggleBlack = (): void => {
    controls.showOn('black-screen', !black.toggleAttribute('hidden'));
    // Pages that follow this one are sent the change with the next frame.
    player.redraw();
  };
  const toggleLaser = (): void => {
    laser.toggle();
    controls.showOn('laser-pointer', laser.on);
  };
  const saveScreenshot = async (): Promise<void> => {
    const path = await (await import('./screenshot.ts')).saveScreenshot(host, player);
    if (path) notices.confirm(`Saved ${path}`);
  };
  black.addEventListener('click', () => player.run('black-screen'));

  return {
    bar: controls.bar,
    get black() {
      return !black.hidden;
    },
    setBlack: (on) => void (on === black.hidden && toggleBlack()),
    toggleBlack,
    toggleLaser,
    toggleOverview: async () => (await overview()).toggle(),
    toggleStatistics: async () => (await statistics())(),
    async toggleRemoteCode() {
      if (!isSite) await (await import('./remote-control.ts')).showRemoteCode(host, notices);
    },
    openPresenterView() {
      if (!isSite) openPresenter();
    },
    saveScreenshot,
    press(key) {
      const helping = body.querySelector('dialog[open]') !== null;
      if (!helping && goTo(key)) player.noteInput();
      else if (key === 'Escape' && !helping && !black.hidden) toggleBlack();
      else if (key === 'Escape' && !helping && laser.on) toggleLaser();
      else player.press(key, 'person');
    },
  };
}
