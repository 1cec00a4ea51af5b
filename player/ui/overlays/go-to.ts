import type { KeyName } from '../../../schema/show/show.ts';
import type { Player } from '../../playback/player.ts';
import { overridesKey } from '../../timeline/actions.ts';
import { element } from '../dom/elements.ts';

const WAIT_SECONDS = 4;
/** A single digit from 1 to 4 also chooses a navigation mode, so the box waits less long for more digits. */
const MODE_WAIT_SECONDS = 1.5;
const MODE_KEY = /^[1-4]$/;
const MAX_DIGITS = 6;

/**
 * Creates the box in which a typed number and Enter go to a slide. The returned function is offered each key that a
 * person presses, and returns true if it has used the key.
 */
export function createGoTo(parent: HTMLElement, player: Player): (key: KeyName) => boolean {
  const panel = parent.appendChild(element('div', { class: 'panel go-to', role: 'status', hidden: '' }));
  let typed = '';
  let timer: ReturnType<typeof setTimeout> | undefined;

  const type = (digits: string): void => {
    clearTimeout(timer);
    typed = digits;
    panel.hidden = typed === '';
    if (panel.hidden) return;
    const slides = player.shown?.loadedShow.show.slides ?? [];
    const slide = slides[Number(typed) - 1];
    panel.replaceChildren(
      element('b', {}, typed),
      element(
        'span',
        { dir: 'auto' },
        slide ? slide.title || 'Go to this slide' : `The slides are 1 to ${slides.length}`,
      ),
      ...(slide ? [element('kbd', {}, 'Enter')] : []),
    );
    timer = setTimeout(cancel, (MODE_KEY.test(typed) ? MODE_WAIT_SECONDS : WAIT_SECONDS) * 1000);
  };
  /** Closes the box. A single digit was not a slide number after all, so it is pressed as an ordinary key. */
  const cancel = (): void => {
    const digits = typed;
    type('');
    if (digits.length === 1) player.press(digits, 'person');
  };
  window.addEventListener('pointerdown', cancel, { capture: true });

  return (key) => {
    const { shown } = player;
    if (!shown || shown.loadedShow.settings.kiosk || shown.loadedShow.show.slides.length === 1) return false;
    if (/^\d$/.test(key) && (typed !== '' || !overridesKey(shown.loadedShow.show, shown.state, key)))
      type((typed + key).slice(0, MAX_DIGITS));
    else if (typed === '') return false;
    else if (key === 'Backspace') type(typed.slice(0, -1));
    else if (key === 'Escape') type('');
    else if (key === 'Enter') {
      const slide = Number(typed) - 1;
      type('');
      if (shown.loadedShow.show.slides[slide]) player.dispatch({ type: 'go', step: { slide, layer: 0 } });
    } else {
      cancel();
      return false;
    }
    return true;
  };
}
