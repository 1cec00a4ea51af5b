import { basename } from 'node:path';
import { stepLabel } from '../../../../timeline/steps/when.ts';
import type { Host } from '../../../show/host.ts';
import { isName, isNumber, orNull, shaped } from '../../../util/shapes.ts';
import type { Channel } from './channel.ts';

export interface Health {
  readonly role: 'leader' | 'follower' | 'alone';
  readonly show: string | null;
  readonly step: string | null;
  readonly uptimeSeconds: number;
  readonly lastError: string | null;
}

export const isHealth = shaped({
  role: isName,
  show: orNull(isName),
  step: orNull(isName),
  uptimeSeconds: isNumber,
  lastError: orNull(isName),
});

const [LOOK_SECONDS, REPEAT_SECONDS] = [0.5, 10];
const LONGEST_TEXT = 300;

/** Gives the function that says goodbye. */
export function reportHealth(host: Host, channel: Channel, name: string, role: Health['role']): () => void {
  let lastError: string | null = null;
  let [told, toldAt] = ['', -Infinity];
  function look(): void {
    const { currentShow, position } = host;
    const show = currentShow && (currentShow.session.show.name || basename(currentShow.place)).slice(0, LONGEST_TEXT);
    const facts = { role, show, step: position && stepLabel(position.step), lastError };
    const uptimeSeconds = Math.round(process.uptime());
    if (JSON.stringify(facts) === told && uptimeSeconds - toldAt < REPEAT_SECONDS) return;
    [told, toldAt] = [JSON.stringify(facts), uptimeSeconds];
    channel.publish(`health/${name}`, { ...facts, uptimeSeconds } satisfies Health, true);
    channel.publish(`presence/${name}`, { presence: 'online' }, true);
  }
  host.events.on('trouble', (text) => {
    lastError = `${new Date().toISOString().slice(0, 19)}Z ${text.split('\n')[0]?.slice(0, LONGEST_TEXT)}`;
  });
  channel.onConnect(() => {
    told = '';
    look();
  });
  const timer = setInterval(look, LOOK_SECONDS * 1000);
  return () => {
    clearInterval(timer);
    channel.publish(`presence/${name}`, { presence: 'stopped' }, true);
  };
}
