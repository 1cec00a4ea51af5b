import '../styles/authoring.css';
import { keyHint } from '../../keymap.ts';
import type { SaveReport } from '../../protocol/interactive.ts';
import { element, iconButton } from '../dom/elements.ts';
import { onEscape } from '../input/keyboard.ts';

export interface SavePanel {
  /** The line of the show that has the first fault. It is null while the panel is hidden. */
  readonly line: number | null;
  show(report: SaveReport): void;
  hide(): void;
}

function findingOf({
  diagnostic: { file, line, column, message, advice },
  excerpt,
}: SaveReport['findings'][number]): HTMLElement {
  return element(
    'section',
    {},
    element(
      'p',
      {},
      element('span', { class: 'where' }, `${file.split(/[/\\]/).at(-1)}:${line}:${column}`),
      ' ',
      message,
    ),
    ...(excerpt.length > 0 ? [element('pre', {}, `${excerpt[0]}\n`, element('b', {}, excerpt[1] ?? ''))] : []),
    element('p', { class: 'advice' }, advice),
  );
}

/** Creates the panel that lists, over the picture, the faults in a show that was just saved. */
export function createSavePanel(parent: HTMLElement): SavePanel {
  const panel = parent.appendChild(element('div', { class: 'panel saved', role: 'alert', hidden: '' }));
  let line: number | null = null;
  const hide = (): void => {
    [panel.hidden, line] = [true, null];
  };
  onEscape(() => !panel.hidden, hide);
  return {
    get line() {
      return line;
    },
    hide,
    show({ broken, findings, count }) {
      const first = findings.find(({ isElsewhere }) => !isElsewhere);
      const heading = broken ? 'This save is broken, so the last good one plays on' : 'Saved, with something to mend';
      const key = (name: string, does: string): HTMLElement =>
        element('span', {}, element('kbd', {}, name), ` ${does}`);
      panel.replaceChildren(
        element('header', {}, element('strong', {}, heading), iconButton('close', 'Dismiss', hide)),
        ...findings.map(findingOf),
        element(
          'footer',
          {},
          element('span', {}, count > findings.length ? `And ${count - findings.length} more.` : ''),
          ...(first ? [key(keyHint('edit'), 'Edit there')] : []),
          ...(broken ? [key(keyHint('reload'), 'Try it as it is')] : []),
          key('Esc', 'Dismiss'),
        ),
      );
      [panel.hidden, line] = [false, first?.diagnostic.line ?? null];
    },
  };
}
