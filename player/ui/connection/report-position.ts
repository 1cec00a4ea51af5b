import type { Player } from '../../playback/player.ts';
import type { Position } from '../../playback/player-hooks.ts';
import type { PagePosition } from '../../protocol/requests.ts';
import { sameStep } from '../../timeline/steps/steps.ts';
import type { HostLink } from './host-link.ts';

/**
 * Reports each change of position to the host. A step is reported before it loads, and again once it is on the screen.
 */
export function reportPosition(host: HostLink, player: Player): void {
  let reported: PagePosition | null = null;
  const report = ({ loadedShow: { revision }, state }: Position, drawn: boolean): void => {
    const { step } = state;
    const shown = drawn || (reported?.revision === revision && sameStep(reported.step, step) && reported.shown);
    const position = { revision, step, shown, autoRun: state.autoRunFrom !== null, paused: state.pausedAt !== null };
    if (JSON.stringify(position) === JSON.stringify(reported)) return;
    reported = position;
    host.ask('position', position).catch(() => {});
  };
  player.listen({ wanted: (position) => report(position, false), stepDrawn: (position) => report(position, true) });
}
