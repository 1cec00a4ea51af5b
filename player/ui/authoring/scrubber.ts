import { keyHint } from '../../keymap.ts';
import { now } from '../../playback/clock.ts';
import type { Player } from '../../playback/player.ts';
import type { FrameState } from '../../scene/frame-state.ts';
import { showSecondsAt } from '../../timeline/state.ts';
import { durationOf } from '../../timeline/steps/steps.ts';
import { element, iconButton } from '../dom/elements.ts';
import { icon } from '../dom/icons.ts';

const MIN_RANGE_SECONDS = 10;

export interface Scrubber {
  readonly element: HTMLElement;
  refresh(frameState: FrameState): void;
}

/**
 * Creates the inspector's slider for the step's clock. Its range covers the step's duration and its longest fade, path
 * and movie.
 */
export function createScrubber(player: Player): Scrubber {
  const slider = element('input', {
    type: 'range',
    min: '0',
    step: '0.01',
    'aria-label': "The step's clock, in seconds",
  });
  const readout = element('output');
  const isPaused = (): boolean => (player.shown?.state.pausedAt ?? null) !== null;
  const button = iconButton('pause', `Pause or resume (${keyHint('pause')}, ${keyHint('resume')})`, () =>
    player.dispatch({ type: 'pause', on: !isPaused() }),
  );
  slider.addEventListener('input', () => player.dispatch({ type: 'scrub', seconds: slider.valueAsNumber }));
  slider.addEventListener('keydown', (event) => /^(Arrow|Home|End)/.test(event.key) && event.stopPropagation());
  return {
    element: element('div', { class: 'scrubber' }, button, slider, readout),
    refresh({ loadedShow: { show, settings, store }, moment }) {
      if (!player.shown) return;
      const { state } = player.shown;
      const seconds = showSecondsAt(state, now()) - state.enteredAt;
      const lengths = moment.objects.flatMap(({ object, variables }) => [
        store.get(object)?.lengthSeconds ?? 0,
        variables?.end ? seconds + variables.end.seconds : 0,
      ]);
      const longest = lengths.reduce((a, b) => Math.max(a, b), durationOf(show, state.step, settings.stepSeconds));
      slider.max = `${Math.ceil(Math.max(MIN_RANGE_SECONDS, longest))}`;
      slider.valueAsNumber = seconds;
      readout.textContent = `${seconds.toFixed(2)} s`;
      if (button.dataset.paused !== `${isPaused()}`) button.replaceChildren(icon(isPaused() ? 'play' : 'pause'));
      button.dataset.paused = `${isPaused()}`;
    },
  };
}
