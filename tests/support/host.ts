import { onTestFinished } from 'vitest';
import type { NetworkOptions } from '../../player/host/interactive/network/network.ts';
import { startHostWithNetwork } from '../../player/host/interactive/network/start-host.ts';
import type { Diagnostic, Problem } from '../../schema/diagnostics/diagnostic.ts';

const { PATH, XDG_CACHE_HOME, XDG_CONFIG_HOME, XDG_STATE_HOME } = process.env;
const USER_FOLDERS = { PATH, XDG_CACHE_HOME, XDG_CONFIG_HOME, XDG_STATE_HOME };

/**
 * Starts a host in this process and opens `show`. The host sees none of the user's environment variables that could
 * change the show. It is closed when the test ends.
 */
export async function startHost(show: string, options: NetworkOptions = {}) {
  /** This collects every problem that the host would have printed to standard error. */
  const problems: (Problem & Partial<Diagnostic>)[] = [];
  let quit = false;
  const { host, network } = await startHostWithNetwork({
    environment: USER_FOLDERS,
    onProblem: (problem) => problems.push(problem),
    onQuit: () => {
      quit = true;
    },
    ...options,
  });
  onTestFinished(() => host.close());
  return { host, network, session: await host.open(show), problems, hasQuit: () => quit };
}
