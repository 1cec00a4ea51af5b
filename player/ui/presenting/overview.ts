import '../styles/overview.css';
import { titleOf } from '../../../schema/show/title.ts';
import { commandOfKey } from '../../keymap.ts';
import type { Player } from '../../playback/player.ts';
import type { Position } from '../../playback/player-hooks.ts';
import type { Session } from '../../protocol/session.ts';
import type { Files } from '../../scene/files.ts';
import { type SearchEntry, searchEntriesOf, searchSlides } from '../../timeline/words/slide-search.ts';
import { element } from '../dom/elements.ts';
import { icon } from '../dom/icons.ts';
import { keyOf } from '../input/keyboard.ts';
import { createModal } from '../overlays/modal.ts';
import { StepPictures } from './step-pictures.ts';
import { Thumbnails } from './thumbnails.ts';

function cardOf({ slide, label }: SearchEntry, steps: number): HTMLElement {
  const badge = element('span', { class: 'steps', title: `${steps} steps`, 'aria-hidden': 'true' }, `${steps}`);
  if (steps > 1) badge.prepend(icon('layers'));
  return element(
    'div',
    { class: 'card', role: 'option', id: `slide-${slide + 1}`, 'aria-selected': 'false' },
    element('div', { class: 'picture' }, element('img', { alt: '', draggable: 'false', 'data-slide': `${slide}` })),
    element(
      'div',
      { class: 'caption' },
      element('b', {}, `${slide + 1}`),
      ' ',
      element('span', { class: 'label', dir: 'auto' }, label),
      ...(steps > 1 ? [badge] : []),
    ),
  );
}

function hint(label: string, ...keys: string[]): HTMLElement {
  return element('span', {}, ...keys.map((key) => element('kbd', {}, key)), ` ${label}`);
}

/**
 * The overview is a dialog with a thumbnail of every slide, in which the presenter searches for a slide and goes to it.
 * The show plays on behind it.
 */
export class Overview {
  readonly #player: Player;
  readonly #pictures: StepPictures;
  readonly #title = element('h1', { dir: 'auto' });
  readonly #count = element('p', { role: 'status' });
  readonly #grid = element('div', {
    class: 'grid',
    id: 'slides',
    role: 'listbox',
    tabindex: '0',
    'aria-label': 'Slides',
  });
  readonly #scroller = element('div', { class: 'scroller' }, this.#grid);
  readonly #query = element('input', {
    role: 'combobox',
    placeholder: 'Search, or type a number',
    spellcheck: 'false',
    autocomplete: 'off',
    'aria-label': 'Search, or type a slide’s number',
    'aria-controls': 'slides',
    'aria-expanded': 'true',
  });
  readonly #dialog: HTMLDialogElement;
  #session: Session | null = null;
  #thumbnails: Thumbnails | null = null;
  #entries: SearchEntry[] = [];
  #cards: HTMLElement[] = [];
  #found: SearchEntry[] = [];
  /** The index in `#found` of the card that is selected. */
  #chosen = 0;

  constructor(parent: HTMLElement, player: Player, files: Files) {
    this.#player = player;
    this.#pictures = new StepPictures(files);
    const close = element(
      'button',
      { class: 'button quiet', 'aria-label': 'Close', title: 'Close (Esc)' },
      icon('close'),
    );
    this.#dialog = createModal(
      parent,
      { class: 'overview', 'aria-label': 'Overview' },
      element(
        'header',
        {},
        element('div', {}, this.#title, this.#count),
        element(
          'label',
          { class: 'field' },
          icon('search'),
          this.#query,
          element('kbd', { 'aria-hidden': 'true' }, '/'),
        ),
        close,
      ),
      this.#scroller,
      element(
        'footer',
        {},
        hint('Choose', '←', '↑', '↓', '→'),
        hint('Go there', 'Enter'),
        hint('Back to the show', 'Esc'),
      ),
    );
    close.addEventListener('click', () => this.#dialog.close());
    this.#query.addEventListener('input', () => this.#filter());
    this.#grid.addEventListener('click', ({ target }) => {
      this.#go(this.#cards.indexOf((target as Element).closest('.card') as HTMLElement));
    });
    this.#dialog.addEventListener('keydown', (event) => {
      // The dialog keeps the focus for a frame after it has closed, and those keys belong to the show.
      if (!this.#dialog.open) return;
      event.stopPropagation();
      const pressesButton = event.target === close && event.key !== 'Escape';
      if (!pressesButton && this.#press(event)) event.preventDefault();
    });
    this.#dialog.addEventListener('close', () => void this.#pictures.release());
    player.listen({ shown: (position) => this.#dialog.open && this.#follow(position) });
  }

  toggle(): void {
    const position = this.#player.shown;
    if (this.#dialog.open) this.#dialog.close();
    else if (position) {
      this.#query.value = '';
      this.#dialog.showModal();
      if (!this.#follow(position)) this.#filter();
      this.#grid.focus({ preventScroll: true });
    }
  }

  /** Marks the current slide's card. Returns true if the show was reloaded, in which case the cards were rebuilt. */
  #follow({ loadedShow, state }: Position): boolean {
    const renewed = loadedShow !== this.#session;
    if (renewed) this.#build(loadedShow);
    for (const card of this.#cards) card.removeAttribute('aria-current');
    this.#cards[state.step.slide]?.setAttribute('aria-current', 'true');
    return renewed;
  }

  #build(session: Session): void {
    const { show, settings } = session;
    this.#session = session;
    this.#title.textContent = titleOf(show);
    this.#grid.style.setProperty('--ratio', `${settings.slide.width / settings.slide.height}`);
    this.#entries = searchEntriesOf(show);
    this.#cards = this.#entries.map((entry) => cardOf(entry, show.slides[entry.slide]?.layers.length ?? 1));
    this.#thumbnails?.dispose();
    const images = this.#cards.flatMap((card) => card.querySelector('img') ?? []);
    this.#thumbnails = new Thumbnails(this.#pictures, session, this.#scroller, images);
    this.#filter();
  }

  #filter(): void {
    const query = this.#query.value.trim();
    this.#chosenCard()?.setAttribute('aria-selected', 'false');
    this.#found = searchSlides(this.#entries, query);
    const cards = document.createDocumentFragment();
    for (const { slide } of this.#found) cards.append(this.#cards[slide] ?? '');
    this.#grid.replaceChildren(cards);
    this.#grid.dataset.none = `No slide has “${query}”`;
    const all = `${this.#entries.length} ${this.#entries.length === 1 ? 'slide' : 'slides'}`;
    this.#count.textContent = query ? `${this.#found.length} of ${all}` : all;
    this.#choose(query ? 0 : (this.#player.shown?.state.step.slide ?? 0), 'center');
  }

  #chosenCard(): HTMLElement | undefined {
    return this.#cards[this.#found[this.#chosen]?.slide ?? -1];
  }

  #choose(index: number, block: ScrollLogicalPosition = 'nearest'): void {
    this.#chosenCard()?.setAttribute('aria-selected', 'false');
    this.#chosen = Math.max(0, Math.min(this.#found.length - 1, index));
    const card = this.#chosenCard();
    card?.setAttribute('aria-selected', 'true');
    card?.scrollIntoView({ block });
    for (const owner of [this.#grid, this.#query]) owner.setAttribute('aria-activedescendant', card?.id ?? '');
  }

  #go(slide: number): void {
    if (slide < 0) return;
    this.#dialog.close();
    // Choosing the current slide only closes the overview, and does not go back to its first layer.
    if (slide !== this.#player.shown?.state.step.slide)
      this.#player.dispatch({ type: 'go', step: { slide, layer: 0 } });
  }

  /** Returns how many cards a key moves the selection by, or undefined if it does not move it. */
  #strideOf(key: string): number | undefined {
    const columns = getComputedStyle(this.#grid).gridTemplateColumns.split(' ').length;
    const rows = Math.max(1, Math.floor(this.#scroller.clientHeight / (this.#chosenCard()?.offsetHeight || Infinity)));
    const strides = {
      ArrowRight: 1,
      ArrowLeft: -1,
      ArrowDown: columns,
      ArrowUp: -columns,
      Home: -Infinity,
      End: Infinity,
    };
    return new Map(Object.entries({ ...strides, PageDown: columns * rows, PageUp: -columns * rows })).get(key);
  }

  /** Handles a key. Returns false if the browser should handle it, as when it types into the search field. */
  #press(event: KeyboardEvent): boolean {
    const key = keyOf(event);
    if (key === null) return false;
    const typing = event.target === this.#query;
    const stride = this.#strideOf(key);
    if (key === 'Enter' || (key === ' ' && !typing)) this.#go(this.#found[this.#chosen]?.slide ?? -1);
    else if (key === 'Escape' && this.#query.value !== '') {
      this.#query.value = '';
      this.#filter();
      this.#grid.focus({ preventScroll: true });
    } else if (key === 'Escape' || (commandOfKey(key) === 'overview' && !typing)) this.#dialog.close();
    else if (typing) {
      if (stride === undefined || !/Up|Down/.test(key)) return false;
      this.#grid.focus({ preventScroll: true });
      this.#choose(this.#chosen + (this.#chosen + stride < this.#found.length ? stride : 0));
    } else if (stride !== undefined) this.#choose(this.#chosen + stride);
    else if (/^([\d/]|Backspace)$/.test(key)) {
      this.#query.focus();
      return key === '/';
    }
    return true;
  }
}
