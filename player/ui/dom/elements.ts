import { type IconName, icon } from './icons.ts';

/** Makes an element. Strings become text and never markup, so it is safe to pass text from a show. */
export function element<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  attributes: Readonly<Record<string, string>> = {},
  ...children: (Node | string)[]
): HTMLElementTagNameMap[Tag] {
  const made = document.createElement(tag);
  for (const [name, value] of Object.entries(attributes)) made.setAttribute(name, value);
  made.append(...children);
  return made;
}

/** Makes a button that does not take the focus when clicked, so that the next Space or Enter still goes to the show. */
export function plainButton(content: Node | string, label: string, act: () => void): HTMLButtonElement {
  const button = element('button', { class: 'button quiet', title: label, 'aria-label': label }, content);
  button.addEventListener('click', act);
  button.addEventListener('mousedown', (event) => event.preventDefault());
  button.addEventListener(
    'keydown',
    (event) => (event.key === 'Enter' || event.key === ' ') && event.stopPropagation(),
  );
  return button;
}

export function iconButton(name: IconName, label: string, act: () => void): HTMLButtonElement {
  return plainButton(icon(name), label, act);
}
