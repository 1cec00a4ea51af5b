/** This is the entry point of the remote control's page, for a phone. It uses only the HTTP API in docs/control.md. */
import type { RemoteSlides, RemoteState } from '../../../protocol/network/remote-api.ts';
import { element } from '../../dom/elements.ts';
import { attachPad } from './pad.ts';

const [POLL_MILLISECONDS, TIMEOUT_MILLISECONDS] = [400, 4000];
const part = (id: string): HTMLElement => document.getElementById(id) as HTMLElement;
let state: RemoteState | null = null;

async function ask<Answer>(action: string, method = 'GET'): Promise<Answer | null> {
  try {
    const response = await fetch(`api/${action}`, { method, signal: AbortSignal.timeout(TIMEOUT_MILLISECONDS) });
    return response.ok ? await response.json() : null;
  } catch {
    return null;
  }
}
const act = (action: string): Promise<unknown> => ask(action, 'POST');

function write(id: string, text: string): void {
  if (part(id).textContent !== text) part(id).textContent = text;
}

async function listSlides(revision: number): Promise<void> {
  const { slides = [] } = (await ask<RemoteSlides>('slides')) ?? {};
  const cards = slides.map(({ title }, index) =>
    element(
      'button',
      { type: 'button', 'data-action': `go?slide=${index + 1}` },
      element('img', { loading: 'lazy', alt: '', src: `api/picture?slide=${index + 1}&revision=${revision}` }),
      element('span', { dir: 'auto' }, `${index + 1}  ${title}`),
    ),
  );
  part('slides').replaceChildren(...cards);
}

async function poll(): Promise<void> {
  const next = document.hidden ? state : await ask<RemoteState>('state');
  document.body.classList.toggle('away', !next);
  if (next) {
    if (next.revision !== state?.revision) await listSlides(next.revision);
    write('show', next.show);
    write(
      'place',
      `Slide ${next.slide} of ${next.slides}${next.layers > 1 ? `, step ${next.layer} of ${next.layers}` : ''}`,
    );
    write('notes', next.notes || 'This slide has no notes.');
    part('pause').setAttribute('aria-pressed', `${next.paused}`);
    part('black').setAttribute('aria-pressed', `${next.black}`);
    for (const [index, card] of [...part('slides').children].entries())
      card.setAttribute('aria-current', `${index + 1 === next.slide}`);
  } else write('place', 'The player does not answer. Trying again…');
  state = next;
  setTimeout(poll, POLL_MILLISECONDS);
}

document.addEventListener('click', ({ target }) => {
  const button = (target as HTMLElement).closest('button');
  const { action, pane } = button?.dataset ?? {};
  if (action) void act(action);
  else if (button?.id) void act(`${button.id}?on=${Number(button.getAttribute('aria-pressed') !== 'true')}`);
  for (const tab of pane ? document.querySelectorAll<HTMLElement>('[data-pane]') : []) {
    tab.setAttribute('aria-pressed', `${tab === button}`);
    part(tab.dataset.pane ?? '').hidden = tab !== button;
  }
});
attachPad(part('pad'), act);
void poll();
