import type { Player } from '../../playback/player.ts';
import { onClockAhead } from '../../protocol/snapshot.ts';
import type { HostLink } from '../connection/host-link.ts';
import { watchHostClock } from './host-clock.ts';

/**
 * Sends the host a snapshot whenever what is shown changes, for the pages that follow. The passing of time is not a
 * change, so a spinning model causes no messages.
 */
export function lead(host: HostLink, player: Player, isBlack: () => boolean): void {
  let aheadSeconds: number | null = null;
  let lastShared: readonly unknown[] = [];
  const share = (): void => {
    const [shown, revision, black] = [player.snapshot, player.shown?.loadedShow.revision, isBlack()];
    if (!shown || revision === undefined || aheadSeconds === null) return;
    const parts = [...Object.values(shown), revision, black, aheadSeconds];
    if (parts.every((part, index) => part === lastShared[index])) return;
    lastShared = parts;
    host.ask('share', { revision, snapshot: onClockAhead({ ...shown, black }, aheadSeconds) }).catch(() => {});
  };
  player.listen({ shown: share, frameDrawn: share });
  watchHostClock(host, (seconds) => {
    aheadSeconds = seconds;
    share();
  });
}
