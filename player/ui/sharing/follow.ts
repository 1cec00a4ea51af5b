import type { Player } from '../../playback/player.ts';
import type { Session } from '../../protocol/session.ts';
import { onClockAhead, type Snapshot } from '../../protocol/snapshot.ts';
import type { HostLink } from '../connection/host-link.ts';
import { watchHostClock } from './host-clock.ts';

export interface Following {
  /** Opens a session on the player. */
  open(session: Session): Promise<void>;
  onBlack(black: boolean): void;
}

/** Makes a player show what the leading page shows. Between snapshots, or if none come, it plays on by itself. */
export async function follow(host: HostLink, player: Player, { open, onBlack }: Following): Promise<void> {
  let aheadSeconds: number | null = null;
  let latest: Snapshot | null = null;
  const adopt = (): void => {
    if (!latest || aheadSeconds === null) return;
    player.adopt(onClockAhead(latest, -aheadSeconds));
    onBlack(latest.black);
  };
  const onSnapshot = (snapshot: Snapshot | null): void => {
    latest = snapshot;
    adopt();
  };
  player.sendToLeader = (event) => {
    if (event.type === 'go') host.ask('order', event).catch(() => {});
  };
  host.onEvent((event) => {
    if (event.type === 'snapshot') onSnapshot(event.snapshot);
    if (event.type !== 'session') return;
    latest = null;
    void open(event.session).then(adopt);
  });
  watchHostClock(host, (seconds) => {
    aheadSeconds = seconds;
    adopt();
  });
  onSnapshot(await host.ask('follow'));
  await open(await host.ask('session'));
  adopt();
}
