import { isTitle, textOf } from '../../../schema/show/items.ts';
import { now } from '../../playback/clock.ts';
import type { Position } from '../../playback/player-hooks.ts';
import { momentAt } from '../../timeline/moment.ts';
import { sameStep } from '../../timeline/steps/steps.ts';
import { inReadingOrder, type ObjectText } from '../../timeline/words/reading-order.ts';
import { withoutTransparent } from '../../timeline/words/transparent.ts';
import { element } from '../dom/elements.ts';
import { spokenBlock } from './spoken-blocks.ts';

function lineOf({ object, text }: ObjectText): HTMLElement | HTMLElement[] {
  if (textOf(object) === null) return element('p', { role: 'img', 'aria-label': text }, text);
  if (object.kind === 'rich-text' && object.alt === null && !isTitle(object)) return object.blocks.map(spokenBlock);
  return element(isTitle(object) ? 'h1' : 'p', { dir: 'auto' }, text);
}

/**
 * Keeps the text of the current step in the page for screen readers, and announces what each step adds. Call the
 * returned function with each position that is shown.
 */
export function createNarration(parent: HTMLElement): (position: Position) => void {
  const whole = parent.appendChild(element('main', { class: 'spoken' }));
  const announcements = parent.appendChild(
    element('div', { class: 'spoken', 'aria-live': 'polite', 'aria-atomic': 'true' }),
  );
  let before: Position | null = null;
  let objectCount = 0;
  let announced = new Set<string>();

  return (position) => {
    const { show } = position.loadedShow;
    const { step } = position.state;
    const earlier = before?.loadedShow === position.loadedShow ? before.state.step : null;
    const all = momentAt(show, position.state, now()).objects.map(({ object }) => object);
    const objects = withoutTransparent(show, step, all);
    const stays = earlier !== null && sameStep(earlier, step);
    before = position;
    // Within a step, only a timeout adds objects or takes them away.
    if (stays && objects.length === objectCount) return;
    objectCount = objects.length;

    const words = inReadingOrder(objects);
    const place = `Slide ${step.slide + 1} of ${show.slides.length}`;
    const sameSlide = earlier?.slide === step.slide;
    const added = words.map(({ text }) => text).filter((text) => !sameSlide || !announced.has(text));
    const heading = sameSlide ? `Step ${step.layer + 1} of ${show.slides[step.slide]?.layers.length}` : place;
    announced = new Set(words.map(({ text }) => text));
    whole.setAttribute('aria-label', place);
    whole.replaceChildren(...words.flatMap(lineOf));
    announcements.replaceChildren(...(stays ? added : [heading, ...added]).map((text) => element('p', {}, text)));
  };
}
