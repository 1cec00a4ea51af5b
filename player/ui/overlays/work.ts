import type { Work } from '../../protocol/events.ts';
import { element } from '../dom/elements.ts';

/**
 * Creates the note that says what the host is busy with, such as converting a movie. The style sheet shows it only
 * while the progress bar shows.
 */
export function createWorkNote(parent: HTMLElement): (work: Work) => void {
  const note = element('div', { class: 'panel work', role: 'status', hidden: '' });
  parent.append(note);
  const lines = new Map<string, string>();
  return ({ id, text, percent, done }) => {
    if (done) lines.delete(id);
    else lines.set(id, percent === null ? `${text}…` : `${text}: ${percent}%`);
    note.replaceChildren(...[...lines.values()].map((line) => element('div', {}, line)));
    note.hidden = lines.size === 0;
  };
}
