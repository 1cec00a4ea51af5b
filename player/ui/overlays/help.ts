import { element } from '../dom/elements.ts';
import { icon } from '../dom/icons.ts';
import { createModal } from './modal.ts';

type Row = readonly [keys: readonly string[], does: string];

const SECTIONS: Readonly<Record<string, readonly Row[]>> = {
  Steps: [
    [['Page Down', 'n'], 'Next step'],
    [['Page Up'], 'Previous step'],
    [['↓', '↑'], 'Next, previous layer'],
    [['→', '←'], 'Next, previous slide'],
    [['Home', 'End'], 'First, last step'],
    [['0–9', 'Enter'], 'Go to a slide by its number'],
  ],
  Time: [
    [['g', 'h'], 'Start, stop auto-run'],
    [['p', 'o'], 'Pause, resume'],
    [['r'], 'Restart this step'],
  ],
  Presenting: [
    [['v'], 'Overview, with search'],
    [['P'], 'Presenter view'],
    [['Q'], "The remote control's QR code"],
    [['x'], 'Laser pointer'],
    [['.'], 'Black screen'],
    [['Tab'], 'Buttons and controls'],
  ],
  View: [
    [['Drag'], 'Turn; middle pans, right zooms'],
    [['Space'], 'Reset the view'],
    [['1', '2', '3', '4'], 'Trackball, fly, drive, terrain'],
    [['z', 'Z'], 'Record a path; save it'],
    [['k'], 'Light from the pointer'],
    [['w'], 'Wireframe, points'],
    [['l', 'e', 'b'], 'Lighting, textures, back faces'],
  ],
  Stereo: [
    [['d', 'D'], 'On or off, next mode'],
    [['S'], 'Swap the eyes'],
    [['[', ']'], 'Less, more depth'],
  ],
  Window: [
    [['f', 'F5'], 'Full screen'],
    [['m', 's'], 'Screenshot, statistics'],
    [['c'], 'Cursor'],
    [['R', 'E'], 'Reload, edit the show'],
    [['I'], 'Inspect: positions and time'],
    [['Esc'], 'Quit'],
  ],
};

function section([title, rows]: [string, readonly Row[]]): HTMLElement {
  const entries = rows.flatMap(([keys, does]) => [
    element('dt', {}, ...keys.map((key) => element('kbd', {}, key))),
    element('dd', {}, does),
  ]);
  return element('section', {}, element('h2', { class: 'eyebrow' }, title), element('dl', {}, ...entries));
}

export interface Help {
  readonly open: boolean;
  toggle(): void;
}

/** The keys go on working while it is open, so that they can be tried. */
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
    element('div', { class: 'sections' }, ...Object.entries(SECTIONS).map(section)),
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
