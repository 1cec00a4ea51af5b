import type { Settings } from '../../protocol/session.ts';

/** Controls the mouse cursor over the canvas: whether it shows, and its shape. */
export interface Cursor {
  configure(settings: Settings): void;
  toggle(): void;
  overButton(over: boolean): void;
}

export function createCursor(canvas: HTMLCanvasElement): Cursor {
  let [toggled, shownAtFirst, shape, onButton] = [false, true, 'default', false];
  const apply = (): void => {
    canvas.style.cursor = shownAtFirst === toggled ? 'none' : onButton && shape === 'default' ? 'pointer' : shape;
  };
  // The browser also reports a move when a page appears under a still pointer, so the first position does not count.
  let first: string | null = null;
  const unhide = (event: PointerEvent): void => {
    const { screenX, screenY, type } = event;
    // The host sends a move with all four modifiers, only to make the browser apply the page's cursor.
    if (event.altKey && event.ctrlKey && event.metaKey && event.shiftKey) {
      event.stopImmediatePropagation();
      return;
    }
    first ??= `${screenX} ${screenY}`;
    if (type === 'pointerdown' || first !== `${screenX} ${screenY}`)
      document.documentElement.classList.remove('pointer-unmoved');
  };
  for (const type of ['pointermove', 'pointerdown'] as const) window.addEventListener(type, unhide, { capture: true });
  return {
    configure({ showCursor, cursorPicture }) {
      shownAtFirst = showCursor;
      shape = cursorPicture ? `url(${JSON.stringify(cursorPicture.url)}), default` : 'default';
      apply();
    },
    overButton(over) {
      onButton = over;
      apply();
    },
    toggle() {
      toggled = !toggled;
      document.documentElement.classList.remove('pointer-unmoved');
      apply();
    },
  };
}
