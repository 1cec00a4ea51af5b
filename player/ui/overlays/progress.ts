import { element } from '../dom/elements.ts';

/**
 * Creates the thin loading bar at the bottom edge, and returns the function that updates it. The style sheet delays its
 * appearance, so that a short wait shows nothing.
 */
export function createProgress(parent: HTMLElement): (share: number | null) => void {
  const filled = element('div');
  const bar = element('div', { class: 'progress', role: 'progressbar', 'aria-label': 'Loading' }, filled);
  parent.append(bar);
  return (share) => {
    bar.hidden = share === null;
    bar.setAttribute('aria-valuenow', String(Math.round((share ?? 1) * 100)));
    filled.style.width = `${10 + (share ?? 0) * 90}%`;
  };
}
