import { element } from '../dom/elements.ts';

type Span = readonly [low: number, high: number];

export interface SpanSlider {
  readonly element: HTMLElement;
  /** Shows a span within its limits. `spell` writes a value for the readout and for screen readers. */
  show(span: Span, limits: Span, spell: (value: number) => string): void;
}

const POSITIONS = 400;

/** Makes a slider with a handle for each end of a span. `ends` names the two for screen readers. */
export function createSpanSlider(
  title: string,
  ends: readonly [string, string],
  onChange: (span: Span) => void,
): SpanSlider {
  let [shown, limits]: [Span, Span] = [
    [0, 1],
    [0, 1],
  ];
  const valueAt = (position: number): number => limits[0] + ((limits[1] - limits[0]) * position) / POSITIONS;
  const readout = element('output', { 'aria-hidden': 'true' });
  const handles = ends.map((end, index) => {
    const handle = element('input', { type: 'range', min: '0', max: `${POSITIONS}`, 'aria-label': end });
    handle.addEventListener('input', () => {
      const [value, least] = [valueAt(handle.valueAsNumber), valueAt(1) - valueAt(0)];
      onChange(
        index === 0 ? [Math.min(value, shown[1] - least), shown[1]] : [shown[0], Math.max(value, shown[0] + least)],
      );
    });
    handle.addEventListener('keydown', (event) => /^(Arrow|Home|End|Page)/.test(event.key) && event.stopPropagation());
    // A handle that kept the focus after a drag would take the arrow keys from the show.
    handle.addEventListener('pointerup', () => handle.blur());
    return handle;
  });
  const track = element('div', { class: 'span-track' }, ...handles);
  return {
    element: element('div', { class: 'span-slider' }, element('span', {}, title), readout, track),
    show(span, within, spell) {
      [shown, limits] = [span, within];
      for (const [index, handle] of handles.entries()) {
        const value = span[index] ?? 0;
        const share = Math.max(0, Math.min(1, (value - within[0]) / (within[1] - within[0])));
        handle.valueAsNumber = share * POSITIONS;
        handle.setAttribute('aria-valuetext', spell(value));
        track.style.setProperty(index === 0 ? '--low' : '--high', `${share}`);
      }
      // Where the handles meet, the one that can still move must be on top.
      track.classList.toggle('low-on-top', span[0] > (within[0] + within[1]) / 2);
      readout.textContent = span.map(spell).join(' to ');
    },
  };
}
