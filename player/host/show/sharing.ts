import type { Problem } from '../../../schema/diagnostics/diagnostic.ts';
import type { HostEvent } from '../../protocol/events.ts';
import type { Handlers } from '../../protocol/requests.ts';
import type { Snapshot } from '../../protocol/snapshot.ts';
import { SYSTEM_CLOCK } from '../util/time/clock.ts';

/**
 * This passes the leading page's snapshots to those who follow it, such as the presenter's window and the MQTT leader,
 * and passes other pages' remote commands back. Each host has one.
 */
export class Sharing {
  /** The times in this snapshot are on the host's clock. */
  latest: Snapshot | null = null;
  followed = false;
  /** A page that starts to follow is shown this warning. */
  warning: Problem | null = null;
  readonly #send: (event: HostEvent) => void;
  readonly #listeners: ((snapshot: Snapshot) => void)[] = [];

  constructor(send: (event: HostEvent) => void) {
    this.#send = send;
  }

  /** Makes the leading page share its snapshots, which it does not do until somebody follows. */
  follow(listener?: (snapshot: Snapshot) => void): void {
    if (listener) this.#listeners.push(listener);
    if (!this.followed) this.#send({ type: 'followed' });
    this.followed = true;
  }

  publish(snapshot: Snapshot): void {
    this.latest = snapshot;
    this.#send({ type: 'snapshot', snapshot });
    for (const listener of this.#listeners) listener(snapshot);
  }

  handlers(isCurrent: (revision: number) => boolean): Handlers<'clock' | 'share' | 'follow' | 'order'> {
    return {
      clock: () => SYSTEM_CLOCK.now(),
      share: ({ revision, snapshot }) => {
        if (isCurrent(revision)) this.publish(snapshot);
        return null;
      },
      follow: () => {
        this.follow();
        if (this.warning) this.#send({ type: 'notice', problem: this.warning });
        return this.latest;
      },
      order: (order) => {
        this.#send({ type: 'order', order });
        return null;
      },
    };
  }
}
