import type { Settings } from '../contract.ts';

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
      apply();
    },
  };
}
