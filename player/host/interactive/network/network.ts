/** This file starts what the network flags ask for. Each library is loaded only if it is needed. */

import { hostname } from 'node:os';
import { join } from 'node:path';
import type { Problem } from '../../../../schema/diagnostics/diagnostic.ts';
import type { RemoteAddress } from '../../../protocol/session.ts';
import type { Host } from '../../show/host.ts';
import type { HostOptions } from '../../show/host-options.ts';
import type { NetworkFlags } from '../../show/settings/network-flags.ts';
import { PAGE_FOLDER } from '../../util/package-files.ts';
import { loadOrCreateKey } from '../../util/stored/access-keys.ts';
import { claimName } from '../../util/stored/claimed-names.ts';
import { userFolders } from '../../util/user-folders.ts';

export interface NetworkOptions extends HostOptions {
  /** This receives the addresses that followers and phones are to use. By default they go to standard output. */
  readonly onAnnounce?: (text: string) => void;
  /**
   * The player began on the start screen, so Escape leads back to it and the page may browse for files. Otherwise it
   * opens a show at once.
   */
  readonly hasStartScreen?: boolean;
}

export interface Network {
  close(): Promise<void>;
}

/**
 * Attaches OSC devices, MQTT and the phone's server to a host. It rejects with a `ProblemError` if a port cannot be
 * opened. A broker that cannot be reached is no error, because the player keeps trying.
 */
export async function startNetwork(host: Host, flags: NetworkFlags, options: NetworkOptions): Promise<Network> {
  const { environment = process.env, onAnnounce = console.log, pageFolder = PAGE_FOLDER } = options;
  const closers: (() => unknown)[] = [];
  const close = async (): Promise<void> => {
    for (const closeOne of closers.splice(0).reverse()) await closeOne();
  };
  const warn = (problem: Problem): void => {
    host.events.emit('trouble', problem.message);
    host.report(problem);
  };

  /** Returns the address of the broker to join, if any. If `--lead` names no broker, it starts one. */
  async function brokerAddress(): Promise<string | undefined> {
    if (typeof flags.lead !== 'object') return flags.lead ?? flags.follow ?? flags.report;
    const key = environment.P3D_MQTT_PASSWORD || (await loadOrCreateKey('broker', environment));
    const broker = await (await import('./mqtt/broker.ts')).startBroker(flags.lead, key);
    closers.push(broker.close);
    onAnnounce(`Followers join with: --follow ${broker.url}${flags.group ? ` --group ${flags.group}` : ''}`);
    return broker.url;
  }

  async function joinBroker(address: string): Promise<void> {
    const [{ Channel }, roles, health] = await Promise.all([
      import('./mqtt/channel.ts'),
      import('./mqtt/roles.ts'),
      import('./mqtt/health.ts'),
    ]);
    const role = flags.lead ? 'leader' : flags.follow ? 'follower' : 'alone';
    const wanted =
      flags.name ?? `${hostname()}-${flags.view ?? (role === 'alone' ? 'player' : role)}`.replace(/[^\w.-]/g, '_');
    const { name, release } = await claimName(wanted, join(userFolders(environment).state, 'names', flags.group ?? ''));
    closers.push(release);
    const connect = (to: string): InstanceType<typeof Channel> => {
      const will = [`presence/${name}`, { presence: 'lost' }] as const;
      const channel = new Channel(to, { ...flags, environment, will, onProblem: warn });
      closers.push(() => channel.close());
      closers.push(health.reportHealth(host, channel, name, role));
      return channel;
    };
    const channel = connect(address);
    if (flags.report && flags.report !== address) connect(flags.report);
    if (role !== 'alone') closers.push(roles[role === 'leader' ? 'lead' : 'follow'](host, channel, flags, warn));
  }

  async function offerRemote(): Promise<RemoteAddress | null> {
    if (!flags.remote) return null;
    const [{ startRemote }, qr] = await Promise.all([import('./remote/server.ts'), import('uqr')]);
    const { url, close } = await startRemote(host, flags.remote, await loadOrCreateKey('remote', environment), {
      pageFolder,
      hasStartScreen: options.hasStartScreen ?? false,
    });
    closers.push(close);
    onAnnounce(`Remote control: ${url}${flags.qr ? `\n${qr.renderANSI(url)}` : ''}`);
    return { url, svg: qr.renderSVG(url, { border: 3 }) };
  }

  try {
    for (const device of flags.devices ?? [])
      closers.push(await (await import('./osc/device.ts')).openDevice(host, device, warn));
    const address = await brokerAddress();
    if (address) await joinBroker(address);
    host.remoteAddress = await offerRemote();
    return { close };
  } catch (error) {
    await close();
    throw error;
  }
}
