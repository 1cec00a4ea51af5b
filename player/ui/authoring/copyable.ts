import { element } from '../dom/elements.ts';

/** A line of the panel that holds something to paste into the show, with the button that copies it. */
interface Copyable {
  readonly nodes: readonly Node[];
  /** With null, the line shows `instead`, and has nothing to copy. */
  set(text: string | null, instead?: string): void;
  /** Returns false if there is nothing to copy. */
  copy(): boolean;
}

export function createCopyable(name: string, copy: (text: string) => void, ...key: Node[]): Copyable {
  const code = element('code');
  const button = element('button', { class: 'button', 'aria-label': `Copy the ${name}` }, 'Copy', ...key);
  const copyable: Copyable = {
    nodes: [code, button],
    set(text, instead = '') {
      if (code.textContent !== (text ?? instead)) code.textContent = text ?? instead;
      button.hidden = text === null;
    },
    copy() {
      if (!button.hidden) copy(code.textContent ?? '');
      return !button.hidden;
    },
  };
  button.addEventListener('click', copyable.copy);
  button.addEventListener(
    'keydown',
    (event) => (event.key === 'Enter' || event.key === ' ') && event.stopPropagation(),
  );
  return copyable;
}
