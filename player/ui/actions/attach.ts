/** Sets up everything that a show with buttons, commands or timeouts needs. A plain show never loads this file. */

import type { Problem } from '../../../schema/diagnostics/diagnostic.ts';
import { problemOf } from '../../../schema/diagnostics/diagnostic.ts';
import type { Player } from '../../playback/player.ts';
import type { HostLink } from '../connection/host-link.ts';
import type { Cursor } from '../input/cursor.ts';
import { attachBackButton } from './back-button.ts';
import { attachFocus } from './focus.ts';
import { attachHostEffects } from './host-effects.ts';
import { attachPointing } from './pointing.ts';

export interface Actions {
  /** Returns to the menu that opened this show. Resolves with false if there is none. */
  back(): Promise<boolean>;
}

export function attach({ canvas, player, host, cursor, showProblem }: ActionParts): Actions {
  const hostEffects = attachHostEffects(player, host, showProblem);
  /**
   * This is the visit whose menu could not be read. A second failure counts as having no menu, so that Escape can still
   * quit.
   */
  let failedVisitId: number | undefined;

  async function back(): Promise<boolean> {
    await hostEffects.done();
    const visit = player.shown?.loadedShow.visit;
    try {
      return await host.ask('back', {});
    } catch (error) {
      showProblem(problemOf(error, { code: 'show-unreadable', message: 'Cannot go back', advice: '' }));
      const first = failedVisitId !== visit?.id;
      failedVisitId = visit?.id;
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
  showProblem(problem: Problem): void;
}
