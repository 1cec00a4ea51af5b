/** Fills the control bar with its buttons, and keeps them up to date with the player. */
import { KEYMAP, type KeyCommand, keyHint } from '../../keymap.ts';
import { now } from '../../playback/clock.ts';
import type { Player } from '../../playback/player.ts';
import { momentAt } from '../../timeline/moment.ts';
import { nextStep, previousStep } from '../../timeline/steps/steps.ts';
import { isSite } from '../connection/is-site.ts';
import { element } from '../dom/elements.ts';
import { type IconName, icon } from '../dom/icons.ts';
import { type ControlBar, createControlBar, type ShowButtons } from '../overlays/control-bar.ts';

export interface Controls {
  readonly bar: ControlBar;
  /** Marks a command's button as switched on or off. */
  showOn(command: KeyCommand, on: boolean): void;
}

const TOOLS: readonly (readonly [IconName, KeyCommand])[] = [
  ['overview', 'overview'],
  ['laser', 'laser-pointer'],
  ['black', 'black-screen'],
  ['presenter', 'presenter-view'],
  ['fullScreen', 'full-screen'],
  ['help', 'help'],
];
/** The bar may cover a show's button that is taller than this fraction of the window, since it can still be reached. */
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

export function attachControls(parent: HTMLElement, player: Player): Controls {
  const switchedOn = new Set<KeyCommand>();
  const showButtons = showButtonsOf(player, () => switchedOn.size > 0);
  const bar = createControlBar(parent, showButtons);
  const addButton = (name: IconName, command: KeyCommand): HTMLButtonElement =>
    bar.add({ icon: name, label: KEYMAP[command].label, key: keyHint(command), act: () => player.run(command) });
  const previous = addButton('previous', 'previous-step');
  const position = bar.element.appendChild(element('span', { class: 'position' }));
  const next = addButton('next', 'next-step');
  const autoRun = bar.add({
    icon: 'play',
    label: 'Auto-run',
    key: `${keyHint('start-auto-run')}, ${keyHint('stop-auto-run')}`,
    act: () => player.dispatch({ type: 'auto-run', on: player.wanted?.state.autoRunFrom === null }),
  });
  bar.element.append(element('hr', { 'aria-orientation': 'vertical' }));
  const tools = new Map(TOOLS.map(([name, command]) => [command, addButton(name, command)]));

  const showOn = (command: KeyCommand, on: boolean): void => {
    if (on) switchedOn.add(command);
    else switchedOn.delete(command);
    tools.get(command)?.setAttribute('aria-pressed', `${on}`);
    if (showButtons.any()) bar.letThrough();
  };
  showOn('laser-pointer', false);
  showOn('black-screen', false);

  player.listen({
    shown({ loadedShow: { show, settings }, state: { step, autoRunFrom } }) {
      bar.element.hidden = settings.kiosk || isSite;
      position.replaceChildren(element('b', {}, `${step.slide + 1}`), ` / ${show.slides.length}`);
      // These use `ariaDisabled`, because `disabled` would drop the keyboard focus at the last step.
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
