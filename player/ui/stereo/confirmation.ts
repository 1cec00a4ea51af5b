import type { Size } from '../../../schema/show/size.ts';
import type { Halves } from '../../camera/stereo-split.ts';
import { element } from '../dom/elements.ts';
import { createNotices, type Notices } from '../overlays/notice.ts';

export type Confirm = (text: string, halves: Halves | null, canvas: Size) => void;

/**
 * Creates the notice that confirms a stereo key. In split stereo it appears in each half, because a notice across the
 * middle could not be read through the glasses.
 */
export function createConfirmation(parent: HTMLElement): Confirm {
  const frames = [element('div'), element('div', { 'aria-hidden': 'true' })];
  const panes: { frame: HTMLElement; notices: Notices }[] = frames.map((frame) => ({
    frame,
    notices: createNotices(parent.appendChild(frame)),
  }));
  return (text, halves, canvas) => {
    const { areas, squeeze } = halves ?? { areas: [{ x: 0, y: 0, ...canvas }], squeeze: { width: 1, height: 1 } };
    for (const [index, { frame, notices }] of panes.entries()) {
      const area = areas[index];
      frame.hidden = !area;
      if (!area) continue;
      // The notice has a fixed position, so the transform makes this frame its containing block.
      Object.assign(frame.style, {
        position: 'fixed',
        pointerEvents: 'none',
        left: `${(100 * area.x) / canvas.width}%`,
        bottom: `${(100 * area.y) / canvas.height}%`,
        width: `${(100 * area.width) / canvas.width / squeeze.width}%`,
        height: `${(100 * area.height) / canvas.height / squeeze.height}%`,
        transformOrigin: 'left bottom',
        transform: `scale(${squeeze.width}, ${squeeze.height})`,
      });
      notices.confirm(text);
    }
  };
}
