import type { KeyName } from '../../../schema/show/show.ts';

/** Keys that belong to the browser and to screen readers. */
const BROWSER_KEYS = new Set(['Tab', 'F11', 'Shift', 'Control', 'Alt', 'AltGraph', 'Meta', 'CapsLock', 'Dead']);

/** The key that an event presses in the show, or null if it is not for the show. */
export function keyOf(event: KeyboardEvent): KeyName | null {
  const chord = (event.ctrlKey || event.altKey || event.metaKey) && !event.getModifierState('AltGraph');
  if (chord || event.isComposing || BROWSER_KEYS.has(event.key)) return null;
  // On a Cyrillic or Greek layout the letter keys would otherwise do nothing.
  const latin = /^Key([A-Z])$/.exec(event.code)?.[1];
  if (!latin || !/^(?!\p{sc=Latin})\p{L}$/u.test(event.key)) return event.key;
  return event.shiftKey ? latin : latin.toLowerCase();
}

export function attachKeyboard(press: (key: KeyName) => void): void {
  window.addEventListener('keydown', (event) => {
    const key = keyOf(event);
    if (key === null || event.defaultPrevented) return;
    event.preventDefault();
    press(key);
  });
}

/** Takes Escape before the show does, for as long as something `isOpen` and no dialog lies over it. */
export function onEscape(isOpen: () => boolean, close: () => void): void {
  window.addEventListener(
    'keydown',
    (event) => {
      if (event.key !== 'Escape' || !isOpen() || document.querySelector('dialog[open]')) return;
      event.stopImmediatePropagation();
      close();
    },
    { capture: true },
  );
}
