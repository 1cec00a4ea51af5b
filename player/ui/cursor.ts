import type { Settings } from '../contract.ts';

export interface Cursor {
  configure(settings: Settings): void;
  toggle(): void;
}

export function createCursor(canvas: HTMLCanvasElement): Cursor {
  let [toggled, shownAtFirst, shape] = [false, true, 'default'];
  const apply = (): void => {
    canvas.style.cursor = shownAtFirst === toggled ? 'none' : shape;
  };
  return {
    configure({ showCursor, cursorPicture }) {
      shownAtFirst = showCursor;
      shape = cursorPicture ? `url(${JSON.stringify(cursorPicture.url)}), default` : 'default';
      apply();
    },
    toggle() {
      toggled = !toggled;
      apply();
    },
  };
}
