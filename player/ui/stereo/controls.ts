/** Sets the scene renderer's stereo from the show's settings, with the changes made by keys on top. */

import { stereoMixOf } from '../../camera/stereo-mixes.ts';
import { halvesOf } from '../../camera/stereo-split.ts';
import type { Player } from '../../playback/player.ts';
import type { Settings } from '../../protocol/session.ts';
import { MONO, type Stereo } from '../../protocol/stereo.ts';
import type { StereoCommand } from './commands.ts';
import { type Confirm, createConfirmation } from './confirmation.ts';
import { watchCorner } from './window-corner.ts';

export interface StereoControls {
  /** Call this for each session. The changes made by keys are kept, because they suit the room and not the show. */
  configure(settings: Settings): Promise<void>;
  /** Applies a stereo key's change, and confirms it on the screen. */
  change(command: StereoCommand): Promise<void>;
}

export function createStereoControls(player: Player): StereoControls {
  const { renderer } = player.stage;
  let settings: Settings | null = null;
  let changes: Partial<Stereo> = {};
  let watching: AbortController | null = null;
  let confirm: Confirm | undefined;
  const current = (): Stereo => ({ ...(settings?.stereo ?? MONO), ...changes });

  async function apply(): Promise<void> {
    await renderer.useStereo(current());
    player.redraw();
    if (stereoMixOf(current())?.kind !== 'pixels') {
      watching?.abort();
      watching = null;
    } else if (!watching) {
      watching = new AbortController();
      watchCorner((corner) => {
        renderer.corner = corner;
        player.redraw();
      }, watching.signal);
    }
  }

  async function applyCommand(command: StereoCommand): Promise<void> {
    const { change, text } = command(current());
    changes = { ...changes, ...change };
    confirm ??= createConfirmation(document.body);
    confirm(text, settings && halvesOf(renderer.size, settings.slide, current()), renderer.size);
    await apply();
  }

  return {
    async configure(next) {
      if (next === settings) return;
      settings = next;
      await apply();
    },
    change: applyCommand,
  };
}
