import type { Problem } from '../../../schema/diagnostics/diagnostic.ts';
import { element } from '../dom/elements.ts';

export interface Notices {
  /** Confirms a key that may have no other effect to see. */
  confirm(text: string, seconds?: number): void;
  /** With `lasting`, it stays until another notice takes its place. */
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
      show(lasting ? null : PROBLEM_SECONDS, element('strong', {}, message), element('p', {}, advice)),
  };
}
