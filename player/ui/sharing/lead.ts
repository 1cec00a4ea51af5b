import type { Player } from '../../playback/player.ts';
import { onClockAhead } from '../../protocol/snapshot.ts';
import type { HostLink } from '../connection/host-link.ts';
import { watchHostClock } from './host-clock.ts';

/** Tells the host of every change in what shows. The clock's running is no change, so a spin costs no message. */
export function lead(host: HostLink, player: Player, isBlack: () => boolean): void {
  let aheadSeconds: number | null = null;
  let told: readonly unknown[] = [];
  const tell = (): void => {
    const [shown, revision, black] = [player.snapshot, player.shown?.loadedShow.revision, isBlack()];
    if (!shown || revision === undefined || aheadSeconds === null) return;
    const parts = [...Object.values(shown), revision, black, aheadSeconds];
    if (parts.every((part, index) => part === told[index])) return;
    told = parts;
    host.ask('share', { revision, snapshot: onClockAhead({ ...shown, black }, aheadSeconds) }).catch(() => {});
  };
  player.listen({ shown: tell, painted: tell });
  watchHostClock(host, (seconds) => {
    aheadSeconds = seconds;
    tell();
  });
}
