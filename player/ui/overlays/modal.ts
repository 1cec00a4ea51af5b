import { element } from '../dom/elements.ts';

const FOCUSABLE = 'button:not(:disabled), input, select, textarea, a[href], [tabindex="0"]';

/**
 * Creates a dialog that keeps Tab among its own controls. Open it with `showModal`, so that closing it restores the
 * focus.
 */
export function createModal(
  parent: HTMLElement,
  attributes: Readonly<Record<string, string>>,
  ...children: Node[]
): HTMLDialogElement {
  const dialog = parent.appendChild(element('dialog', attributes, ...children));
  dialog.addEventListener('keydown', (event) => {
    if (event.key !== 'Tab') return;
    const stops = [...dialog.querySelectorAll<HTMLElement>(FOCUSABLE)].filter((stop) => stop.checkVisibility());
    const at = stops.indexOf(document.activeElement as HTMLElement);
    stops.at(event.shiftKey ? Math.max(at, 0) - 1 : (at + 1) % stops.length)?.focus();
    event.preventDefault();
  });
  return dialog;
}
