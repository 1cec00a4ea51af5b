import type { Problem } from '../../../schema/diagnostics/diagnostic.ts';
import { withoutPasswords } from '../../../schema/diagnostics/passwords.ts';
import { element } from '../dom/elements.ts';

/** Shows one short message at a time over the picture. */
export interface Notices {
  /** Confirms a key whose effect might not be visible otherwise. */
  confirm(text: string, seconds?: number): void;
  /** Shows a problem and its advice. With `lasting`, it stays until another notice replaces it. */
  problem(problem: Problem, lasting?: boolean): void;
}

const CONFIRM_SECONDS = 1.5;
const PROBLEM_SECONDS = 8;

export function createNotices(parent: HTMLElement): Notices {
  const notice = element('div', { class: 'panel notice', role: 'status', hidden: '' });
  parent.append(notice);
  let timer: ReturnType<typeof setTimeout> | undefined;
  const show = (seconds: number | null, ...content: (Node | string)[]): void => {
    clearTimeout(timer);
    notice.replaceChildren(...content);
    notice.hidden = false;
    if (seconds !== null) timer = setTimeout(() => notice.toggleAttribute('hidden', true), seconds * 1000);
  };
  return {
    confirm: (text, seconds = CONFIRM_SECONDS) => show(seconds, text),
    problem: ({ message, advice }, lasting = false) =>
      show(
        lasting ? null : PROBLEM_SECONDS,
        element('strong', {}, withoutPasswords(message)),
        element('p', {}, advice),
      ),
  };
}
