import { Host } from '../../show/host.ts';
import type { Network, NetworkOptions } from './network.ts';

/**
 * Starts a host, and attaches whatever the network flags ask for. Without such flags, `network` is null and none of
 * its code is loaded. Closing the host closes the network too.
 */
export async function startHostWithNetwork(options: NetworkOptions): Promise<{ host: Host; network: Network | null }> {
  const host = await Host.start(options);
  const flags = options.flags?.network;
  if (!flags) return { host, network: null };
  try {
    const network = await (await import('./network.ts')).startNetwork(host, flags, options);
    host.beforeClose(network.close);
    return { host, network };
  } catch (error) {
    await host.close();
    throw error;
  }
}
