/** Shows a show's commands, and asks whether they may run. */
import { withoutPasswords } from '../../../schema/diagnostics/passwords.ts';
import type { Command } from '../../../schema/show/show.ts';
import type { TrustQuestion } from '../../protocol/session.ts';
import { element } from '../dom/elements.ts';
import { visibleText } from './visible-text.ts';

/** Allow is disabled for this long, so that the second tap of a double tap cannot press it. */
const ARMING_SECONDS = 0.8;

/** These say how long an agreement lasts, which depends on where the show came from. */
const AGREEMENT_NOTES: Readonly<Record<TrustQuestion['source'], string>> = {
  file: 'If you agree, you are not asked again until they change.',
  address: 'This show comes from the network, so you are asked each time the player starts.',
  menu: 'Another show opened this one, so you are asked each time the player starts.',
};

function code(text: string): HTMLElement {
  const parts = visibleText(text).map(({ text, substitute }) => (substitute ? element('mark', {}, text) : text));
  return element('code', {}, ...parts);
}

/** Lists the commands. One that occurs several times is listed once, with the line number of its first use. */
function rows(commands: readonly Command[]): HTMLElement[] {
  const lines = new Map<string, number>();
  for (const { text, at } of commands) lines.set(text, lines.get(text) ?? at.line);
  return [...lines].map(([text, line]) => element('li', {}, element('span', {}, `Line ${line}`), code(text)));
}

/** Resolves with the user's answer, or with null if `signal` aborts first. */
export function askTrust(
  { file, folder, commands, source }: TrustQuestion,
  signal: AbortSignal,
): Promise<boolean | null> {
  const list = element('ol', { 'aria-label': 'Commands', tabindex: '0' }, ...rows(commands));
  const many = list.children.length > 1;
  const hint = element('p', { class: 'hint', role: 'status' });
  const refuse = element('button', { type: 'button', class: 'button primary', autofocus: '' }, 'Don’t run');
  const agree = element(
    'button',
    { type: 'button', class: 'button', 'aria-keyshortcuts': 'Control+Enter', disabled: '' },
    'Allow',
    element('kbd', {}, 'Ctrl+Enter'),
  );
  const dialog = element(
    'dialog',
    { class: 'panel trust', role: 'alertdialog', 'aria-labelledby': 'trust-title', 'aria-describedby': 'trust-risk' },
    element(
      'h1',
      { id: 'trust-title' },
      `Let this show run ${many ? `${list.children.length} commands` : 'a command'}?`,
    ),
    element(
      'p',
      { id: 'trust-risk' },
      `A command can do anything that you can do on this computer. ${AGREEMENT_NOTES[source]}`,
    ),
    list,
    element(
      'dl',
      {},
      ...[element('dt', {}, 'Show'), element('dd', {}, code(withoutPasswords(file)))],
      ...[element('dt', {}, 'Runs in'), element('dd', {}, code(folder))],
    ),
    element('footer', {}, hint, agree, refuse),
  );

  let [armed, seenAll] = [false, false];
  const update = (): void => {
    seenAll ||= list.scrollTop + list.clientHeight >= list.scrollHeight - 2;
    hint.textContent = seenAll ? '' : 'Scroll to the last command first.';
    agree.disabled = !(armed && seenAll);
  };
  list.addEventListener('scroll', update);
  const resizes = new ResizeObserver(update);
  resizes.observe(list);
  setTimeout(() => {
    armed = true;
    update();
  }, ARMING_SECONDS * 1000);

  agree.addEventListener('click', () => dialog.close('agreed'));
  refuse.addEventListener('click', () => dialog.close());
  const onKey = (event: KeyboardEvent): void => {
    event.stopImmediatePropagation();
    const chord = event.key === 'Enter' && (event.ctrlKey || event.metaKey);
    // Some clickers send Tab and Enter to follow links, which must not press Allow. Their F5 would reload the page.
    const fromClicker = event.key === 'F5' || (event.target === agree && (event.key === 'Enter' || event.key === ' '));
    if (chord || fromClicker) event.preventDefault();
    if (chord && event.type === 'keydown') agree.click();
  };
  const listening = new AbortController();
  for (const type of ['keydown', 'keyup'] as const) {
    window.addEventListener(type, onKey, { capture: true, signal: listening.signal });
  }
  signal.addEventListener('abort', () => dialog.close(), { signal: listening.signal });

  document.body.append(dialog);
  dialog.showModal();
  return new Promise((resolve) => {
    dialog.addEventListener('close', () => {
      listening.abort();
      resizes.disconnect();
      dialog.remove();
      resolve(signal.aborted ? null : dialog.returnValue === 'agreed');
    });
  });
}
