/** The page's part in playing unattended. */

import { now } from '../../playback/clock.ts';
import { timedShowOf } from '../../playback/frame-at.ts';
import type { Player } from '../../playback/player.ts';
import type { Session } from '../../protocol/session.ts';
import { pastSkipped } from '../../timeline/skipping.ts';
import { sameStep } from '../../timeline/steps/steps.ts';
import type { Step } from '../../timeline/steps/when.ts';
import type { HostLink } from '../connection/host-link.ts';
import { attachIdle, type Idle } from './idle.ts';
import { lockPage } from './lock.ts';
import { hideStillCursor } from './still-cursor.ts';
import { attachUpdates } from './updates.ts';

/** More than are ever loaded ahead in a row. */
const CAREFUL_STEPS = 4;

/** The host starts a new page in place of one that says it has failed. */
function reportHealth(host: HostLink, canvas: HTMLCanvasElement): void {
  host.onEvent((event) => event.type === 'ping' && void host.ask('heartbeat').catch(() => {}));
  canvas.addEventListener('webglcontextlost', () => {
    // The browser would paint a sad face on it.
    canvas.style.visibility = 'hidden';
    host.ask('pageFailed', { cause: 'The graphics context was lost' }).catch(() => {});
  });
}

function installMoveFilter(host: HostLink, player: Player, idle: Idle, first: Session): void {
  const isReplacedByUpdate = attachUpdates(host, player, idle);
  let skipped: { step: Step; until: number }[] = [];
  let revision = 0;
  // A crash while loading ahead is blamed on the step that shows. Without it, the next falls on the right one.
  let carefulSteps = first.start?.careful ? CAREFUL_STEPS : 0;
  const isSkipped = (step: Step): boolean => skipped.some((each) => sameStep(each.step, step) && each.until > now());

  player.moveFilter = {
    mayLoadAhead: (step) => carefulSteps <= 0 && !isSkipped(step),
    filter(loadedShow, move) {
      if (loadedShow.revision !== revision) {
        revision = loadedShow.revision;
        skipped = (loadedShow.start?.skipped ?? []).map(({ step, forSeconds }) => ({
          step,
          until: now() + forSeconds,
        }));
      }
      const from = player.wanted?.loadedShow === loadedShow ? player.wanted.state.step : null;
      if (from && sameStep(from, move.state.step)) return move;
      const outcome = pastSkipped(timedShowOf(loadedShow), from, move, isSkipped, now());
      if (from) carefulSteps--;
      return from && isReplacedByUpdate(from, outcome) ? null : outcome;
    },
  };
}

/** For `--kiosk`, and for `--idle` alone. Call it before the player opens `session`. */
export function attachKiosk(host: HostLink, player: Player, session: Session): void {
  const { kiosk, idleSeconds } = session.settings;
  if (idleSeconds === null) return;
  const idle = attachIdle(host, player, session, idleSeconds);
  if (!kiosk) return;
  lockPage(() => void host.ask('leaveKiosk').catch(() => {}));
  hideStillCursor();
  reportHealth(host, player.stage.renderer.webgl.domElement);
  installMoveFilter(host, player, idle, session);
}
