import { element } from '../dom/elements.ts';

export interface Laser {
  readonly on: boolean;
  toggle(): void;
}

export type Point = readonly [x: number, y: number];

/**
 * A dot that follows the mouse or a finger. While it is on, a sheet over the stage takes the pointer from the view.
 * `twinsOf` gives the places at which a point must show: in split stereo, one for each eye.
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
