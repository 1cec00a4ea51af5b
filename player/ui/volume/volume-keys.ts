/** Makes a volume follow the pointer while its key is held, and names the technique that a key has chosen. */
import type { Technique } from '../../../schema/show/show.ts';
import { commandOfKey, KEYMAP, type KeyCommand } from '../../keymap.ts';
import type { Player } from '../../playback/player.ts';
import { overridesKey } from '../../timeline/actions.ts';
import { keyOf } from '../input/keyboard.ts';
import type { Notices } from '../overlays/notice.ts';
import { volumesIn } from './shown-volumes.ts';

export const TECHNIQUE_NAMES: Readonly<Record<Technique, string>> = {
  standard: 'Unlit',
  light: 'Lit',
  isosurface: 'Surface',
  mip: 'Projection',
  slice: 'Slices',
};

export function attachVolumeKeys(player: Player, notices: Notices): void {
  const held = new Map<string, KeyCommand>();
  let announces = false;
  window.addEventListener('keydown', (event) => {
    const key = keyOf(event);
    const command = key && commandOfKey(key);
    // The show's own listener has prevented the default of each key that was meant for it.
    if (!key || !command || KEYMAP[command].group !== 'Volumes' || !event.defaultPrevented || !player.shown) return;
    if (overridesKey(player.shown.loadedShow.show, player.shown.state, key)) return;
    if (command === 'volume-technique') announces = true;
    else held.set(event.code, command);
  });
  window.addEventListener('keyup', ({ code }) => held.delete(code));
  window.addEventListener('blur', () => held.clear());
  window.addEventListener('pointermove', () => {
    for (const command of held.values()) player.run(command);
  });
  player.listen({
    frameDrawn(frameState) {
      const technique = announces && volumesIn(frameState).at(-1)?.content.drawn?.shading.technique;
      if (technique) notices.confirm(TECHNIQUE_NAMES[technique]);
      announces = false;
    },
  });
}
