/**
 * Blocks the browser's own keys, menus and gestures in a kiosk. The keymap says which of the player's keys work there.
 */

const BLOCKED_EVENTS = ['contextmenu', 'auxclick', 'dragstart', 'dragover', 'drop', 'paste', 'selectstart'];
/** This is the number of a mouse's Back button. Forward is the next number. */
const BACK_BUTTON = 3;

function block(event: Event): void {
  event.preventDefault();
  event.stopImmediatePropagation();
}

/** Recognises Ctrl+Alt+Shift+Q by the key's letter or by its place, so that it works on any keyboard layout. */
function isLeavingChord({ ctrlKey, altKey, shiftKey, key, code }: KeyboardEvent): boolean {
  return ctrlKey && altKey && shiftKey && (key.toLowerCase() === 'q' || code === 'KeyQ');
}

export function lockPage(leave: () => void): void {
  const capturing = { capture: true, passive: false };
  for (const type of BLOCKED_EVENTS) window.addEventListener(type, block, capturing);
  for (const type of ['wheel', 'touchmove'])
    window.addEventListener(type, (event) => event.preventDefault(), capturing);
  window.addEventListener('mouseup', (event) => event.button >= BACK_BUTTON && block(event), capturing);
  window.addEventListener(
    'keydown',
    (event) => {
      if (isLeavingChord(event)) leave();
      const chord = (event.ctrlKey || event.altKey || event.metaKey) && !event.getModifierState('AltGraph');
      if (chord || event.key === 'F11') block(event);
    },
    capturing,
  );
}
