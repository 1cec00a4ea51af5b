/** What the control bar holds. */
import type { KeyName } from '../../../schema/show/show.ts';
import { now } from '../../playback/clock.ts';
import type { Player } from '../../playback/player.ts';
import { momentAt } from '../../timeline/moment.ts';
import { nextStep, previousStep } from '../../timeline/steps/steps.ts';
import { isSite } from '../connection/site-link.ts';
import { element } from '../dom/elements.ts';
import { type IconName, icon } from '../dom/icons.ts';
import { type ControlBar, createControlBar, type ShowButtons } from '../overlays/control-bar.ts';

export interface Controls {
  readonly bar: ControlBar;
  /** Marks the button of a key that switches something on and off. */
  showOn(key: KeyName, on: boolean): void;
}

const TOOLS: readonly (readonly [IconName, label: string, KeyName])[] = [
  ['overview', 'Overview', 'v'],
  ['laser', 'Laser pointer', 'x'],
  ['black', 'Black screen', '.'],
  ['presenter', 'Presenter view', 'P'],
  ['fullScreen', 'Full screen', 'f'],
  ['help', 'Keys', '?'],
];
/** A button taller than this share of the window can be reached beside the bar. */
const TALL_BUTTON = 0.25;

function showButtonsOf(player: Player, covered: () => boolean): ShowButtons {
  return {
    any() {
      const { shown } = player;
      const timed = shown && !covered() ? momentAt(shown.loadedShow.show, shown.state, now()).objects : [];
      return timed.some(({ object }) => object.actions.length > 0);
    },
    under: ({ clientX, clientY }) =>
      !covered() &&
      [...document.querySelectorAll('.show-buttons button, .show-buttons span')].some((ring) => {
        const { left, right, top, bottom, height } = ring.getBoundingClientRect();
        return (
          height < TALL_BUTTON * innerHeight &&
          clientX >= left &&
          clientX <= right &&
          clientY >= top &&
          clientY <= bottom
        );
      }),
  };
}

export function attachControls(parent: HTMLElement, player: Player, command: (key: KeyName) => void): Controls {
  const switchedOn = new Set<KeyName>();
  const showButtons = showButtonsOf(player, () => switchedOn.size > 0);
  const bar = createControlBar(parent, showButtons);
  const previous = bar.add({
    icon: 'previous',
    label: 'Previous step',
    key: 'Page Up',
    act: () => player.dispatch({ type: 'previous' }),
  });
  const position = bar.element.appendChild(element('span', { class: 'position' }));
  const next = bar.add({
    icon: 'next',
    label: 'Next step',
    key: 'Page Down',
    act: () => player.dispatch({ type: 'next' }),
  });
  const autoRun = bar.add({
    icon: 'play',
    label: 'Auto-run',
    key: 'g, h',
    act: () => player.dispatch({ type: 'auto-run', on: player.wanted?.state.autoRunFrom === null }),
  });
  bar.element.append(element('hr', { 'aria-orientation': 'vertical' }));
  const tools = new Map(
    TOOLS.map(([name, label, key]) => [
      key,
      bar.add({ icon: name, label, key, act: () => command(key === 'P' ? 'presenter' : key) }),
    ]),
  );

  const showOn = (key: KeyName, on: boolean): void => {
    if (on) switchedOn.add(key);
    else switchedOn.delete(key);
    tools.get(key)?.setAttribute('aria-pressed', `${on}`);
    if (showButtons.any()) bar.letThrough();
  };
  showOn('x', false);
  showOn('.', false);

  player.listen({
    shown({ loadedShow: { show, settings }, state: { step, autoRunFrom } }) {
      bar.element.hidden = settings.kiosk || isSite;
      position.replaceChildren(element('b', {}, `${step.slide + 1}`), ` / ${show.slides.length}`);
      // Not `disabled`, which would throw the keyboard's focus away at the last step.
      previous.ariaDisabled = `${!previousStep(show, step, settings.loop)}`;
      next.ariaDisabled = `${!nextStep(show, step, settings.loop)}`;
      const running = `${autoRunFrom !== null}`;
      if (autoRun.ariaPressed !== running) autoRun.replaceChildren(icon(autoRunFrom === null ? 'play' : 'pause'));
      autoRun.ariaPressed = running;
      if (showButtons.any()) bar.letThrough();
    },
  });
  return { bar, showOn };
}
