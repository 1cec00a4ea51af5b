/** Sets up the page for playing unattended. */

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

/** After a crash, loading ahead stays off for this many steps, which is further than it ever reaches. */
const CAREFUL_STEPS = 4;

/** Answers the host's pings, and reports a lost graphics context. The host replaces a page that has failed. */
function reportHealth(host: HostLink, canvas: HTMLCanvasElement): void {
  host.onEvent((event) => event.type === 'ping' && void host.ask('heartbeat').catch(() => {}));
  canvas.addEventListener('webglcontextlost', () => {
    // The browser would draw its crash icon on the canvas.
    canvas.style.visibility = 'hidden';
    host.ask('pageFailed', { cause: 'The graphics context was lost' }).catch(() => {});
  });
}

/** Makes the player skip the steps that the host has blamed for crashes, and change to a new version between slides. */
function installMoveFilter(host: HostLink, player: Player, idle: Idle, first: Session): void {
  const isReplacedByUpdate = attachUpdates(host, player, idle);
  let skipped: { step: Step; until: number }[] = [];
  let revision = 0;
  // A crash while loading ahead is blamed on the step that is showing. With loading ahead off, the next crash is blamed
  // on the step that causes it.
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

/** Sets up `--kiosk`, or just the idle timer if only `--idle` was given. Call it before the player opens `session`. */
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
