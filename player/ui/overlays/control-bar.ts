import { element } from '../dom/elements.ts';
import { type IconName, icon } from '../dom/icons.ts';

interface BarButton {
  readonly icon: IconName;
  readonly label: string;
  /** The caption of the key that does the same, which the tooltip shows. */
  readonly key: string;
  act(): void;
}

export interface ControlBar {
  /** Adds a button at the end of the bar, or in front of `before`. */
  add(button: BarButton, before?: Element): HTMLButtonElement;
  /** Hides the bar if it was last used by touch, so that the next touch reaches the show's buttons. */
  letThrough(): void;
  readonly element: HTMLElement;
}

/** Tells the bar about the show's own buttons, so that it can keep out of their way. */
export interface ShowButtons {
  /** Returns whether the current step has buttons. */
  any(): boolean;
  /** Returns whether the pointer is over a button that the bar would cover. */
  under(event: PointerEvent): boolean;
}

const LINGER_SECONDS = 2.5;
const TAP_PIXELS = 10;

/**
 * Creates the control bar. It shows for a while after the mouse moves or a finger taps, and for as long as it has the
 * mouse or the keyboard focus.
 */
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

  // The bar takes pointer events only while the mouse is on it, so that a touch goes through to the show.
  window.addEventListener('pointermove', (event) => {
    if (event.pointerType === 'touch' || event.buttons !== 0) return;
    // A window that opens under a resting mouse also gets a move event, which must not show the bar.
    const moved = pixelsFromLast(event) > 0;
    last = event;
    if (!moved) return;
    const over = isOver(event);
    if (over && showButtons.under(event)) hide();
    else wake(over);
    // The bar stays while the mouse is on it, except on a step with buttons, where it might cover one.
    if (over && !showButtons.any()) clearTimeout(timer);
  });
  document.documentElement.addEventListener('mouseleave', () => last?.pointerType === 'touch' || hide());
  window.addEventListener('pointerdown', (event) => {
    last = event;
  });
  // This waits for the click. If the bar appeared on the release, it would take that same click from under the finger.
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
