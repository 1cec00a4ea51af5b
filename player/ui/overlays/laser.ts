import { element } from '../dom/elements.ts';

export interface Laser {
  readonly on: boolean;
  toggle(): void;
}

/** A position in CSS pixels from the window's top left corner. */
export type Point = readonly [x: number, y: number];

/**
 * Creates the laser pointer, a dot that follows the mouse or a finger. While it is on, a transparent sheet covers the
 * stage, so that dragging does not move the view. In split stereo, `pointsForEachEye` returns a point for each eye.
 */
export function createLaser(parent: HTMLElement, pointsForEachEye: (point: Point) => readonly Point[]): Laser {
  const sheet = parent.appendChild(element('div', { class: 'laser', hidden: '' }));
  let point: Point = [innerWidth / 2, innerHeight / 2];
  const draw = (): void => {
    const dots = pointsForEachEye(point).map(([x, y]) => {
      const dot = element('div');
      dot.style.translate = `${x}px ${y}px`;
      return dot;
    });
    sheet.replaceChildren(...dots);
  };
  const follow = ({ clientX, clientY }: PointerEvent): void => {
    point = [clientX, clientY];
    if (!sheet.hidden) draw();
  };
  window.addEventListener('pointermove', follow);
  window.addEventListener('pointerdown', follow);
  sheet.addEventListener('pointerleave', () => sheet.replaceChildren());
  sheet.addEventListener('contextmenu', (event) => event.preventDefault());
  return {
    get on() {
      return !sheet.hidden;
    },
    toggle() {
      if (!sheet.toggleAttribute('hidden')) draw();
    },
  };
}
