import { element } from '../dom/elements.ts';

/** A thin bar along the lower edge, which the style sheet shows only once a wait has become noticeable. */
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
