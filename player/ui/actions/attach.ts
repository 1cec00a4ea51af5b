/** All that a show with buttons, commands or timeouts needs. A plain show never loads it. */

import type { Problem } from '../../../schema/diagnostics/diagnostic.ts';
import { problemOf } from '../../../schema/diagnostics/diagnostic.ts';
import type { Player } from '../../playback/player.ts';
import type { HostLink } from '../connection/host-link.ts';
import type { Cursor } from '../input/cursor.ts';
import { attachBackButton } from './back-button.ts';
import { attachFocus } from './focus.ts';
import { attachHostEffects } from './host-effects.ts';
import { attachPointing } from './pointing.ts';

export interface Attached {
  /** False when there is no menu to go back to. */
  back(): Promise<boolean>;
}

export function attach({ canvas, player, host, cursor, tell }: ActionParts): Attached {
  const hostEffects = attachHostEffects(player, host, tell);
  /** The visit whose menu could not be read: the next try lets Escape quit, or nothing would. */
  let stranded: number | undefined;

  async function back(): Promise<boolean> {
    await hostEffects.done();
    const visit = player.shown?.loadedShow.visit;
    try {
      return await host.ask('back', {});
    } catch (error) {
      tell(problemOf(error, { code: 'show-unreadable', message: 'Cannot go back', advice: '' }));
      const first = stranded !== visit?.id;
      stranded = visit?.id;
      return first;
    }
  }

  attachPointing(canvas, player, cursor);
  attachFocus(canvas, player);
  attachBackButton(player, () => void back());
  return { back };
}

export interface ActionParts {
  readonly canvas: HTMLCanvasElement;
  readonly player: Player;
  readonly host: HostLink;
  readonly cursor: Cursor;
  tell(problem: Problem): void;
}
