import type { Player } from '../../playback/player.ts';
import type { Position } from '../../playback/player-hooks.ts';
import type { PagePosition } from '../../protocol/requests.ts';
import { sameStep } from '../../timeline/steps/steps.ts';
import type { HostLink } from './host-link.ts';

/**
 * Reports each change of position to the host. A step is reported before it loads, and again once it is on the screen.
 */
export function reportPosition(host: HostLink, player: Player): void {
  let told: PagePosition | null = null;
  const tell = ({ loadedShow: { revision }, state }: Position, drawn: boolean): void => {
    const { step } = state;
    const shown = drawn || (told?.revision === revision && sameStep(told.step, step) && told.shown);
    const position = { revision, step, shown, autoRun: state.autoRunFrom !== null, paused: state.pausedAt !== null };
    if (JSON.stringify(position) === JSON.stringify(told)) return;
    told = position;
    host.ask('position', position).catch(() => {});
  };
  player.listen({ wanted: (position) => tell(position, false), drawn: (position) => tell(position, true) });
}
