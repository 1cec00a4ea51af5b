import { element } from '../dom/elements.ts';
import { type IconName, icon } from '../dom/icons.ts';

export interface BarButton {
  readonly icon: IconName;
  readonly label: string;
  /** The key that does the same, for the tooltip. */
  readonly key: string;
  act(): void;
}

export interface ControlBar {
  /** Adds a button: at the end, or before the element given. */
  add(button: BarButton, before?: Element): HTMLButtonElement;
  /** Unless the mouse is on it, the bar goes and takes no more touches. */
  letThrough(): void;
  readonly element: HTMLElement;
}

/** What the bar must know of the show's own buttons, to keep out of their way. */
export interface ShowButtons {
  any(): boolean;
  under(event: PointerEvent): boolean;
}

const LINGER_SECONDS = 2.5;
const TAP_PIXELS = 10;

/** Shows for a while after the mouse moves or a finger taps, and for as long as it has the mouse or the keyboard. */
export function createControlBar(parent: HTMLElement, showButtons: ShowButtons): ControlBar {
  const bar = element('div', { class: 'panel control-bar', role: 'toolbar', 'aria-label': 'Controls', hidden: '' });
  parent.append(bar);
  let timer: ReturnType<typeof setTimeout> | undefined;
  let last: PointerEvent | null = null;

  const hide = (): void => bar.classList.remove('awake', 'in-reach');
  const wake = (inReach: boolean): void => {
    clearTimeout(timer);
    if (bar.hidden) return;
    bar.classList.add('awake');
    bar.classList.toggle('in-reach', inReach);
    timer = setTimeout(hide, LINGER_SECONDS * 1000);
  };
  const isOver = ({ clientX, clientY }: PointerEvent): boolean => {
    const { left, right, top, bottom } = bar.getBoundingClientRect();
    return clientX >= left && clientX <= right && clientY >= top && clientY <= bottom;
  };
  const pixelsFromLast = ({ clientX, clientY }: PointerEvent): number =>
    last ? Math.hypot(clientX - last.clientX, clientY - last.clientY) : 0;

  // It takes the pointer only while the mouse is on it, so a touch goes through to the show.
  window.addEventListener('pointermove', (event) => {
    if (event.pointerType === 'touch' || event.buttons !== 0) return;
    // A window that opens under a resting mouse gets a move too.
    const moved = pixelsFromLast(event) > 0;
    last = event;
    if (!moved) return;
    const over = isOver(event);
    if (over && showButtons.under(event)) hide();
    else wake(over);
    // On a step with buttons, a mouse that was left lying on it must not keep it there.
    if (over && !showButtons.any()) clearTimeout(timer);
  });
  document.documentElement.addEventListener('mouseleave', () => last?.pointerType === 'touch' || hide());
  window.addEventListener('pointerdown', (event) => {
    last = event;
  });
  // On the click, not the release: else the bar would appear under the finger and take that very click.
  window.addEventListener('click', (event) => {
    if (bar.contains(event.target as Node) && event.pointerType === 'mouse' && showButtons.any()) wake(true);
    if (event.pointerType !== 'touch' || pixelsFromLast(event) > TAP_PIXELS) return;
    if (showButtons.any()) hide();
    else wake(true);
  });

  // A button that kept the focus after a click would take the next Space or Enter from the show.
  bar.addEventListener('mousedown', (event) => event.preventDefault());
  bar.addEventListener('keydown', (event) => {
    const buttons = [...bar.querySelectorAll<HTMLElement>('button:not([hidden])')];
    const at = buttons.indexOf(event.target as HTMLElement);
    if (event.key === 'ArrowLeft') buttons.at(at - 1)?.focus();
    else if (event.key === 'ArrowRight') buttons[(at + 1) % buttons.length]?.focus();
    else if (event.key === 'Escape') buttons[at]?.blur();
    else if (event.key !== 'Enter' && event.key !== ' ') return;
    event.stopPropagation();
  });

  return {
    element: bar,
    letThrough() {
      if (last?.pointerType === 'touch') hide();
    },
    add({ icon: name, label, key, act }, before) {
      const attributes = { class: 'button quiet', title: `${label} (${key})`, 'aria-label': label };
      const button = bar.insertBefore(element('button', attributes, icon(name)), before ?? null);
      button.addEventListener('click', act);
      return button;
    },
  };
}
