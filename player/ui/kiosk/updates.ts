import { now } from '../../playback/clock.ts';
import type { Player } from '../../playback/player.ts';
import type { Outcome, TimelineState } from '../../timeline/state.ts';
import { allSteps } from '../../timeline/steps/steps.ts';
import type { Step } from '../../timeline/steps/when.ts';
import type { HostLink } from '../connection/host-link.ts';
import type { Idle } from './idle.ts';

/** Effects that the new version's step brings again, or that can be done without. */
const DISPENSABLE_EFFECTS = ['entered', 'reset-view', 'press'];

/** A show of one slide comes to its next by starting over. */
function isNextSlide(from: Step, to: Step): boolean {
  return from.slide !== to.slide || (to.layer === 0 && from.layer > 0);
}

/**
 * Changes to a show's new version at the next slide; or, where none is coming, once the show has been left alone.
 * Gives the test of whether a move is given up, the new version making it instead.
 */
export function attachUpdates(host: HostLink, player: Player, idle: Idle): (from: Step, outcome: Outcome) => boolean {
  let readySince: number | null = null;

  function takeUpdate({ step, autoRunFrom }: TimelineState): void {
    readySince = null;
    const autoRun = autoRunFrom !== null;
    // Without the new version, the old one must be set going again.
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
    // A command must run, so the old version makes the move and the new one follows.
    setTimeout(() => player.wanted && takeUpdate(player.wanted.state));
    return false;
  };
}
