import type { KeyName } from '../../../schema/show/show.ts';

/** These keys are left to the browser and to screen readers. */
const BROWSER_KEYS = new Set(['Tab', 'F11', 'Shift', 'Control', 'Alt', 'AltGraph', 'Meta', 'CapsLock', 'Dead']);

/** Returns the key that an event presses in the show, or null if the event is not meant for the show. */
export function keyOf(event: KeyboardEvent): KeyName | null {
  const chord = (event.ctrlKey || event.altKey || event.metaKey) && !event.getModifierState('AltGraph');
  if (chord || event.isComposing || BROWSER_KEYS.has(event.key)) return null;
  // A letter of a non-Latin layout, such as Cyrillic or Greek, counts as the Latin letter at the same place.
  const latin = /^Key([A-Z])$/.exec(event.code)?.[1];
  if (!latin || !/^(?!\p{sc=Latin})\p{L}$/u.test(event.key)) return event.key;
  return event.shiftKey ? latin : latin.toLowerCase();
}

/** Calls `press` for each key that is meant for the show, and that no other listener has handled. */
export function attachKeyboard(press: (key: KeyName) => void): void {
  window.addEventListener('keydown', (event) => {
    const key = keyOf(event);
    if (key === null || event.defaultPrevented) return;
    event.preventDefault();
    press(key);
  });
}

/** Makes Escape call `close` and not reach the show, as long as `isOpen` returns true and no dialog is open. */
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
