import { element } from '../dom.ts';

type Row = readonly [keys: readonly string[], does: string];

const SECTIONS: Readonly<Record<string, readonly Row[]>> = {
  Steps: [
    [['Page Down', 'n'], 'Next step'],
    [['Page Up'], 'Previous step'],
    [['↓', '↑'], 'Next, previous layer'],
    [['→', '←'], 'Next, previous slide'],
    [['Home', 'End'], 'First, last step'],
  ],
  Time: [
    [['g', 'h'], 'Start, stop auto-run'],
    [['p', 'o'], 'Pause, resume'],
    [['r'], 'Restart this step'],
  ],
  View: [
    [['Drag'], 'Turn; middle pans, right zooms'],
    [['Space'], 'Reset the view'],
    [['k'], 'Light from the pointer'],
    [['w'], 'Wireframe, points'],
    [['l', 'e', 'b'], 'Lighting, textures, back faces'],
  ],
  Window: [
    [['f', 'F5'], 'Full screen'],
    [['.'], 'Black screen'],
    [['c'], 'Cursor'],
    [['R'], 'Reload the show'],
    [['Esc'], 'Quit'],
  ],
};

function section([title, rows]: [string, readonly Row[]]): HTMLElement {
  const entries = rows.flatMap(([keys, does]) => [
    element('dt', {}, ...keys.map((key) => element('kbd', {}, key))),
    element('dd', {}, does),
  ]);
  return element('section', {}, element('h2', {}, title), element('dl', {}, ...entries));
}

export interface Help {
  readonly open: boolean;
  toggle(): void;
}

export function createHelp(parent: HTMLElement): Help {
  const panel = element(
    'div',
    { class: 'panel help', role: 'dialog', 'aria-label': 'Keys', hidden: '' },
    element('header', {}, element('h1', {}, 'Keys'), element('p', {}, element('kbd', {}, '?'), ' closes this')),
    element('div', { class: 'sections' }, ...Object.entries(SECTIONS).map(section)),
  );
  parent.append(panel);
  panel.addEventListener('click', () => panel.toggleAttribute('hidden', true));
  return {
    get open() {
      return !panel.hidden;
    },
    toggle: () => void panel.toggleAttribute('hidden'),
  };
}
