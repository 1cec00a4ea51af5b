/** What a host answers for its links. This much is loaded whether or not it has any. */
import type { Host } from '../../show/host.ts';
import type { Handlers } from '../../show/server/sockets.ts';
import type { NetworkFlags } from '../../show/settings/network-flags.ts';

/** Commands run on the leader only, and it alone chooses the show. */
const FOLLOWING: Partial<Handlers> = { run: () => ({ outcome: 'refused' }), load: () => null, back: () => false };

export function linkHandlers(host: Host, network: NetworkFlags | undefined): Partial<Handlers> {
  return {
    signal(signal) {
      host.events.emit('signal', signal);
      return null;
    },
    picture(picture) {
      host.events.emit('picture', picture);
      return null;
    },
    remote: () => host.links?.remote ?? null,
    ...(network?.follow && FOLLOWING),
  };
}
