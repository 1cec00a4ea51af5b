import { captionOf, KEY_GROUPS, KEYMAP, type KeyGroup } from '../../keymap.ts';
import { element } from '../dom/elements.ts';
import { icon } from '../dom/icons.ts';
import { createModal } from './modal.ts';

type Line = readonly [captions: readonly string[], label: string];

/** Input that runs no command, and so has no row in the keymap. */
const OTHER_INPUT: Readonly<Partial<Record<KeyGroup, readonly Line[]>>> = {
  Steps: [[['0–9', 'Enter'], 'Go to a slide by number']],
  Presenting: [[['Tab'], 'Buttons and controls']],
  View: [[['Drag'], 'Turn; the middle button pans, the right zooms']],
};

function section(group: KeyGroup): HTMLElement {
  const lines = Object.values(KEYMAP)
    .filter((row) => row.group === group && row.allowed.person)
    .map(({ keys, label }): Line => [keys.map(captionOf), label]);
  const entries = [...lines, ...(OTHER_INPUT[group] ?? [])].flatMap(([captions, label]) => [
    element('dt', {}, ...captions.map((caption) => element('kbd', {}, caption))),
    element('dd', {}, label),
  ]);
  return element('section', {}, element('h2', { class: 'eyebrow' }, group), element('dl', {}, ...entries));
}

export interface Help {
  readonly open: boolean;
  toggle(): void;
}

/** Creates the dialog that lists the keymap's keys. They keep working while it is open, so that they can be tried. */
export function createHelp(parent: HTMLElement): Help {
  const close = element(
    'button',
    { class: 'button quiet', 'aria-label': 'Close', title: 'Close (Esc)' },
    icon('close'),
  );
  const dialog = createModal(
    parent,
    { class: 'panel help', 'aria-label': 'Keys', tabindex: '-1' },
    element('header', {}, element('h1', {}, 'Keys'), close),
    element('div', { class: 'sections' }, ...KEY_GROUPS.map(section)),
  );
  dialog.addEventListener('click', () => dialog.close());
  close.addEventListener('keydown', (event) => (event.key === 'Enter' || event.key === ' ') && event.stopPropagation());
  return {
    get open() {
      return dialog.open;
    },
    toggle() {
      if (dialog.open) dialog.close();
      else {
        dialog.showModal();
        dialog.focus();
      }
    },
  };
}
