/** This file makes a host the leader of its group, or a follower. */
import { createHash } from 'node:crypto';
import { type Problem, problemOf } from '../../../../../schema/diagnostics/diagnostic.ts';
import type { Show } from '../../../../../schema/show/show.ts';
import { FIRST_STEP } from '../../../../timeline/steps/steps.ts';
import type { Host } from '../../../show/host.ts';
import type { NetworkFlags } from '../../../show/settings/network-flags.ts';
import { readDisplays, viewNamed } from '../../../show/settings/read-displays.ts';
import type { Channel } from './channel.ts';
import { type LeaderState, startFollowing, startLeading } from './sync.ts';

const fingerprints = new WeakMap<Show, string>();

/** Returns a hash of the show's content, which does not depend on where its file is or how its text is laid out. */
function fingerprintOf(show: Show): string {
  const known = fingerprints.get(show);
  if (known) return known;
  const text = JSON.stringify(show, (key, value) => {
    if (key === 'file' && typeof value === 'string') return '';
    return key === 'line' || key === 'column' ? 0 : value;
  });
  const fingerprint = createHash('sha256').update(text).digest('hex').slice(0, 16);
  fingerprints.set(show, fingerprint);
  return fingerprint;
}

const trailOf = (host: Host): string[] => host.currentShow?.menus.map(({ openedName }) => openedName) ?? [];

/** Publishes what the host's page shows, and returns a function that stops doing so. */
export function lead(
  host: Host,
  channel: Channel,
  { displaysText }: NetworkFlags,
  warn: (problem: Problem) => void,
): () => void {
  const leading = startLeading(channel, () =>
    warn({
      code: 'two-leaders',
      severity: 'warning',
      message: 'Another player leads this group too',
      advice: 'Give each show its own --group.',
    }),
  );
  channel.onConnect(() => channel.publish('displays', displaysText === undefined ? null : { text: displaysText }));
  host.sharing.follow((snapshot) => {
    if (host.currentShow)
      leading.publish({ trail: trailOf(host), fingerprint: fingerprintOf(host.currentShow.session.show), snapshot });
  });
  return leading.stop;
}

/**
 * Keeps the host on the leader's show and passes it the leader's snapshots. It returns a function that stops its timer.
 */
export function follow(
  host: Host,
  channel: Channel,
  flags: NetworkFlags,
  warn: (problem: Problem) => void,
): () => void {
  let latest: LeaderState | null = null;
  let [navigating, triedTrail, warnedOf, displaysText] = [false, '', '', ''];
  const failed = (error: unknown): void =>
    warn(problemOf(error, { code: 'cannot-follow', message: 'Cannot follow the leader', advice: '' }));

  /**
   * Goes to the leader's show through the menus. It opens only what this machine's own shows name, as their buttons
   * would.
   */
  async function navigateTo(trail: readonly string[]): Promise<void> {
    while (!trailOf(host).every((name, index) => name === trail[index])) await host.back();
    for (const name of trail.slice(trailOf(host).length, 64)) {
      await host.load({ revision: (await host.session()).revision, name, from: FIRST_STEP });
    }
  }

  function apply(): void {
    if (!latest || !host.currentShow || navigating) return;
    const wanted = JSON.stringify(latest.trail);
    if (wanted !== JSON.stringify(trailOf(host))) {
      if (wanted === triedTrail) return;
      [navigating, triedTrail] = [true, wanted];
      void navigateTo(latest.trail)
        .catch(failed)
        .then(() => {
          navigating = false;
          apply();
        });
      return;
    }
    triedTrail = '';
    const { show } = host.currentShow.session;
    const difference = fingerprintOf(show) === latest.fingerprint ? '' : fingerprintOf(show) + latest.fingerprint;
    if (difference && difference !== warnedOf) {
      const message = `${show.file} is not the version of the show that the leader plays`;
      const problem: Problem = {
        code: 'other-version',
        severity: 'warning',
        message,
        advice: "Copy the leader's here. Until then, it follows as far as it can.",
      };
      warn(problem);
      host.sharing.warning = problem;
      host.send({ type: 'notice', problem });
    }
    if (!difference) host.sharing.warning = null;
    warnedOf = difference;
    host.sharing.publish(latest.snapshot);
  }

  // A follower that names a view, but has no `--displays` of its own, uses the leader's.
  if (flags.view !== undefined && flags.displaysText === undefined) {
    const adoptDisplays = async (text: string): Promise<void> => {
      if (text === displaysText) return;
      displaysText = text;
      host.displays = viewNamed(readDisplays(text, "the leader's displays"), flags.view);
      await host.reload();
    };
    channel.listen('displays', ({ text }) => void adoptDisplays(text).catch(failed));
  }
  host.events.on('session', apply);
  return startFollowing(channel, (state) => {
    latest = state;
    apply();
  }).stop;
}
