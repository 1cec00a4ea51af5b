import { withoutPasswords } from '../../../../../schema/diagnostics/passwords.ts';
import { titleOf } from '../../../../../schema/show/title.ts';
import type { PlayerRole } from '../../../../protocol/network/mqtt.ts';
import { stepLabel } from '../../../../timeline/steps/when.ts';
import type { Host } from '../../../show/host.ts';
import type { Channel } from './channel.ts';

const [CHECK_SECONDS, REPEAT_SECONDS] = [0.5, 10];
const MAX_TEXT_LENGTH = 300;

/**
 * Publishes the player's health when it changes, and at intervals, so that `p3d status` can list it at any time. It
 * returns a function that ends the reports and marks the player as stopped.
 */
export function reportHealth(host: Host, channel: Channel, name: string, role: PlayerRole): () => void {
  let lastError: string | null = null;
  let [published, publishedAt] = ['', -Infinity];
  function publishIfDue(): void {
    const { currentShow, position } = host;
    const show =
      currentShow &&
      titleOf({ name: currentShow.session.show.name, file: currentShow.resolvedLocation }).slice(0, MAX_TEXT_LENGTH);
    const facts = { role, show, step: position && stepLabel(position.step), lastError };
    const uptimeSeconds = Math.round(process.uptime());
    if (JSON.stringify(facts) === published && uptimeSeconds - publishedAt < REPEAT_SECONDS) return;
    [published, publishedAt] = [JSON.stringify(facts), uptimeSeconds];
    channel.publish(`health/${name}`, { ...facts, uptimeSeconds });
    channel.publish(`presence/${name}`, { presence: 'online' });
  }
  host.events.on('trouble', (text) => {
    lastError = `${new Date().toISOString().slice(0, 19)}Z ${withoutPasswords(text).split('\n')[0]?.slice(0, MAX_TEXT_LENGTH)}`;
  });
  channel.onConnect(() => {
    published = '';
    publishIfDue();
  });
  const timer = setInterval(publishIfDue, CHECK_SECONDS * 1000);
  return () => {
    clearInterval(timer);
    channel.publish(`presence/${name}`, { presence: 'stopped' });
  };
}
