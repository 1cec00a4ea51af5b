/**
 * This file carries a leader's state to its followers, and matches their clocks. It knows nothing of hosts or pages.
 */
import * as v from 'valibot';
import { type MessageOn, STATE_SENDER } from '../../../../protocol/network/mqtt.ts';
import { onClockAhead } from '../../../../protocol/snapshot.ts';
import { SYSTEM_CLOCK } from '../../../util/time/clock.ts';
import type { Channel } from './channel.ts';
import { ClockOffset } from './clock-offset.ts';

type StateMessage = MessageOn<'state'>;

/** This says which show the leader plays, and what it shows of it. */
export type LeaderState = Pick<StateMessage, 'trail' | 'fingerprint' | 'snapshot'>;

const [MIN_GAP_SECONDS, REPEAT_SECONDS] = [1 / 60, 2];
const [QUICK_ASK_SECONDS, ASK_SECONDS, MAX_TRIP_SECONDS] = [0.06, 2, 5];
const MIN_CHANGE_SECONDS = 0.001;

const { now, after } = SYSTEM_CLOCK;
const epochOfClock = (): number => Date.now() / 1000 - now();

/**
 * Publishes the latest state and answers requests for the time. `onRival` is called if the group has another leader.
 */
export function startLeading(
  channel: Channel,
  onRival: () => void,
): { publish(leaderState: LeaderState): void; stop(): void } {
  let latest: LeaderState | null = null;
  let [sentAt, cancel] = [-Infinity, (): void => {}];
  function send(): void {
    cancel();
    const wait = sentAt + MIN_GAP_SECONDS - now();
    // The state is repeated, so that a follower which has dropped a message catches up.
    cancel = after(wait > 0 ? wait : REPEAT_SECONDS, send);
    if (wait > 0 || !latest) return;
    sentAt = now();
    channel.publish('state', { ...latest, leader: channel.id, epoch: epochOfClock() });
  }
  channel.onConnect(send);
  channel.listen('clock', ({ id, sentAt }) =>
    channel.publish(`clock-for/${id}`, { leader: channel.id, sentAt, leaderAt: now() }),
  );
  // Another leader repeats its state, whereas one that an earlier run left behind arrives at most once a connection.
  let foreignStates = 0;
  channel.onConnect(() => {
    foreignStates = 0;
  });
  channel.listenFor('state', v.unknown(), (state) => {
    if (v.is(STATE_SENDER, state) && state.leader !== channel.id && ++foreignStates === 2) onRival();
  });
  return {
    publish(leaderState) {
      latest = leaderState;
      send();
    },
    stop: () => cancel(),
  };
}

export interface Following {
  /** The leader's clock is estimated to be this far ahead. */
  readonly aheadSeconds: number;
  stop(): void;
}

/** Calls the listener with each change of the leader's state, with its times converted to this machine's clock. */
export function startFollowing(channel: Channel, listener: (leaderState: LeaderState) => void): Following {
  let state: StateMessage | null = null;
  let offset = new ClockOffset();
  let [notified, aheadSeconds, unanswered, cancel] = ['', Infinity, 0, (): void => {}];

  function notify(): void {
    if (!state) return;
    const { trail, fingerprint, snapshot, epoch } = state;
    const measured = offset.seconds ?? (notified ? aheadSeconds : epochOfClock() - epoch);
    if (Math.abs(measured - aheadSeconds) > MIN_CHANGE_SECONDS) aheadSeconds = measured;
    const leaderState = { trail, fingerprint, snapshot: onClockAhead(snapshot, -aheadSeconds) };
    const text = JSON.stringify(leaderState);
    if (text !== notified) listener(leaderState);
    notified = text;
  }
  function askTime(): void {
    cancel();
    channel.publish('clock', { id: channel.id, sentAt: now() });
    cancel = after(offset.settled || ++unanswered > 10 ? ASK_SECONDS : QUICK_ASK_SECONDS, askTime);
  }

  channel.listen('state', (next) => {
    const isNew = next.leader !== state?.leader;
    state = next;
    if (isNew) {
      [offset, notified, unanswered] = [new ClockOffset(), '', 0];
      askTime();
    }
    notify();
  });
  channel.listen(`clock-for/${channel.id}`, ({ leader, sentAt, leaderAt }) => {
    const trip = now() - sentAt;
    if (leader !== state?.leader || trip < 0 || trip > MAX_TRIP_SECONDS) return;
    unanswered = 0;
    offset.add(sentAt, leaderAt, now());
    notify();
  });
  return {
    get aheadSeconds() {
      return aheadSeconds;
    },
    stop: () => cancel(),
  };
}
