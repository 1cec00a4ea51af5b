/** Adds the button that leads back to the menu that opened this show. It appears when the pointer is used. */

import type { Player } from '../../playback/player.ts';
import { element } from '../dom/elements.ts';
import { icon } from '../dom/icons.ts';

const SHOWN_SECONDS = 4;

export function attachBackButton(player: Player, back: () => void): void {
  const name = element('span');
  const button = element(
    'button',
    { type: 'button', class: 'panel button back-button', hidden: '' },
    icon('previous'),
    name,
  );
  document.body.append(button);
  button.addEventListener('click', () => back());
  button.addEventListener(
    'keydown',
    (event) => (event.key === 'Enter' || event.key === ' ') && event.stopPropagation(),
  );

  let visitId: number | null = null;
  let fading: ReturnType<typeof setTimeout> | undefined;

  function wake(): void {
    const settings = player.shown?.loadedShow.settings;
    clearTimeout(fading);
    if (button.hidden) return;
    button.classList.add('awake');
    // In a kiosk the button never fades, because a visitor would not know that it is there.
    if (!settings?.kiosk) fading = setTimeout(() => button.classList.remove('awake'), SHOWN_SECONDS * 1000);
  }

  for (const type of ['pointerdown', 'pointermove']) window.addEventListener(type, wake, { capture: true });
  player.listen({
    shown({ loadedShow: { visit } }) {
      if (visit.id === visitId) return;
      visitId = visit.id;
      button.hidden = visit.menu === null;
      name.textContent = visit.menu;
      button.ariaLabel = `Back to ${visit.menu}`;
      wake();
    },
  });
}
