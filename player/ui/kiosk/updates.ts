import { now } from '../../playback/clock.ts';
import type { Player } from '../../playback/player.ts';
import type { Outcome, TimelineState } from '../../timeline/state.ts';
import { allSteps } from '../../timeline/steps/steps.ts';
import type { Step } from '../../timeline/steps/when.ts';
import type { HostLink } from '../connection/host-link.ts';
import type { Idle } from './idle.ts';

/** A move may be dropped if it has only these effects. The new version repeats them, or can do without them. */
const DISPENSABLE_EFFECTS = ['entered', 'reset-view', 'press'];

/** Going back to a slide's first layer counts too, because that is how a show of one slide loops. */
function isNextSlide(from: Step, to: Step): boolean {
  return from.slide !== to.slide || (to.layer === 0 && from.layer > 0);
}

/**
 * Changes to a show's new version when the slide next changes. If auto-run is not going to change it, this waits until
 * the show has been idle.
 *
 * The returned function is called for each move. It returns true if the old version should drop the move, because the
 * new version will open at its target.
 */
export function attachUpdates(host: HostLink, player: Player, idle: Idle): (from: Step, outcome: Outcome) => boolean {
  let readySince: number | null = null;

  function takeUpdate({ step, autoRunFrom }: TimelineState): void {
    readySince = null;
    const autoRun = autoRunFrom !== null;
    // If the update fails, the old version must be set going again.
    host.ask('takeUpdate', { step, autoRun }).catch(() => player.dispatch({ type: 'auto-run', on: autoRun }));
  }

  host.onEvent((event) => {
    if (event.type !== 'ping') return;
    readySince = event.hasUpdate ? (readySince ?? now()) : null;
    if (readySince === null || !player.wanted || idle.busy) return;
    const { loadedShow, state } = player.wanted;
    const advancing = state.autoRunFrom !== null && state.pausedAt === null && allSteps(loadedShow.show).length > 1;
    if (!advancing && now() - readySince >= (loadedShow.settings.idleSeconds ?? 0)) takeUpdate(state);
  });

  return (from, { state, effects }) => {
    if (readySince === null || !isNextSlide(from, state.step)) return false;
    if (effects.every(({ type }) => DISPENSABLE_EFFECTS.includes(type))) {
      if (effects.some(({ type }) => type === 'reset-view')) player.resetView();
      takeUpdate(state);
      return true;
    }
    // The move has an effect that must happen, such as a command, so the old version makes it before the update.
    setTimeout(() => player.wanted && takeUpdate(player.wanted.state));
    return false;
  };
}
