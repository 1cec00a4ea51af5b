/** Creates two panes of the presenter's window: the notes, and the picture of the next step. */

import type { Position } from '../../../playback/player-hooks.ts';
import type { Files } from '../../../scene/files.ts';
import { nextStep, slideOf } from '../../../timeline/steps/steps.ts';
import { stepLabel } from '../../../timeline/steps/when.ts';
import { element, plainButton } from '../../dom/elements.ts';
import { StepPictures } from '../../presenting/step-pictures.ts';

export interface Pane {
  readonly element: HTMLElement;
  show(position: Position): void;
}

const NOTES_REM = { usual: 1.35, least: 0.8, most: 4, growth: 1.15 };
const LEAST_PICTURE_PIXELS = 480;

export function createNotes(): Pane {
  const text = element('div', { class: 'text', tabindex: '0', dir: 'auto' });
  let rem = NOTES_REM.usual;
  let shown: string | null = null;
  const grow = (factor: number): void => {
    rem = Math.max(NOTES_REM.least, Math.min(NOTES_REM.most, rem * factor));
    text.style.fontSize = `${rem}rem`;
  };
  grow(1);
  const header = element(
    'header',
    {},
    element('h2', { class: 'eyebrow' }, 'Notes'),
    plainButton('A−', 'Smaller notes', () => grow(1 / NOTES_REM.growth)),
    plainButton('A+', 'Larger notes', () => grow(NOTES_REM.growth)),
  );
  return {
    element: element('section', { class: 'notes', 'aria-label': 'Notes' }, header, text),
    show({ loadedShow, state }) {
      const { notes } = slideOf(loadedShow.show, state.step);
      if (notes === shown) return;
      shown = notes;
      text.replaceChildren(
        ...notes
          .split(/\n\s*\n/)
          .filter(Boolean)
          .map((words) => element('p', {}, words)),
      );
      text.scrollTop = 0;
    },
  };
}

export function createNext(files: Files): Pane {
  const pictures = new StepPictures(files);
  const image = element('img', { alt: 'The next step', hidden: '' });
  const frame = element('div', { class: 'frame' }, image);
  const heading = element('h2', { class: 'eyebrow' }, 'Next');
  let wanted: { key: string; draw(): Promise<Blob | null> } | null = null;
  let drawing = false;

  /** Draws the wanted picture. If steps change faster than they can be drawn, those in between are skipped. */
  async function catchUp(): Promise<void> {
    drawing = true;
    for (let drawn = null; wanted && drawn !== wanted; ) {
      drawn = wanted;
      const picture = await drawn.draw().catch(() => null);
      URL.revokeObjectURL(image.src);
      image.hidden = !picture;
      if (picture) image.src = URL.createObjectURL(picture);
    }
    drawing = false;
  }

  return {
    element: element('section', { class: 'next', 'aria-label': 'Next' }, element('header', {}, heading), frame),
    show({ loadedShow, state }) {
      const step = nextStep(loadedShow.show, state.step, loadedShow.settings.loop);
      const key = `${loadedShow.revision} ${step && stepLabel(step)}`;
      if (key === wanted?.key) return;
      heading.textContent = !step ? 'Next' : step.slide === state.step.slide ? 'Next step' : 'Next slide';
      frame.classList.toggle('end', !step);
      const width = Math.max(LEAST_PICTURE_PIXELS, frame.clientWidth * devicePixelRatio);
      wanted = { key, draw: async () => step && pictures.draw(loadedShow, step, width) };
      if (!drawing) void catchUp();
    },
  };
}
