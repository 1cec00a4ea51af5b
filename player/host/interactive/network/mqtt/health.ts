/** Each player's health, retained, so that a fleet can be listed at any time. */
import { existsSync, mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { stepLabel } from '../../../../timeline/steps/when.ts';
import type { Host } from '../../../show/host.ts';
import { isName, isNumber, orNull, shaped } from '../../../util/shapes.ts';
import { isRunning } from '../../../windows/profile.ts';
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

/** `NAME`, or `NAME-2` and so on while other players on this machine have it. A restarted player gets its own back. */
export function claimName(name: string, folder: string): { name: string; release(): void } {
  for (let count = 1; ; count++) {
    const own = count === 1 ? name : `${name}-${count}`;
    const path = join(folder, `${own}.pid`);
    try {
      mkdirSync(folder, { recursive: true });
      if (existsSync(path) && isRunning(Number(readFileSync(path, 'utf8')) || process.pid)) continue;
      writeFileSync(path, `${process.pid}`);
    } catch {
      return { name: own, release() {} };
    }
    return { name: own, release: () => rmSync(path, { force: true }) };
  }
}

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
