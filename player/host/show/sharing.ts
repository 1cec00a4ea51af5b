import type { Problem } from '../../../schema/diagnostics/diagnostic.ts';
import type { HostEvent } from '../../protocol/events.ts';
import type { Handlers } from '../../protocol/requests.ts';
import type { Snapshot } from '../../protocol/snapshot.ts';
import { SYSTEM_CLOCK } from '../util/clock.ts';

/** Passes what the leading page shows to those who follow it, and their orders back. */
export class Sharing {
  /** On the host's clock. */
  latest: Snapshot | null = null;
  followed = false;
  /** What a page that starts to follow must be told. */
  warning: Problem | null = null;
  readonly #send: (event: HostEvent) => void;
  readonly #listeners: ((snapshot: Snapshot) => void)[] = [];

  constructor(send: (event: HostEvent) => void) {
    this.#send = send;
  }

  /** A page shares nothing until somebody follows. */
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
