import { onTestFinished } from 'vitest';
import { Host } from '../../../player/host/show/host.ts';
import type { HostOptions } from '../../../player/host/show/host-options.ts';
import type { Diagnostic, Problem } from '../../../schema/diagnostics/diagnostic.ts';

const { PATH, XDG_CACHE_HOME, XDG_CONFIG_HOME, XDG_STATE_HOME } = process.env;
const USER_FOLDERS = { PATH, XDG_CACHE_HOME, XDG_CONFIG_HOME, XDG_STATE_HOME };

/**
 * Starts a host in this process and opens `show`. The host sees none of the user's environment variables that could
 * change the show. It is closed when the test ends.
 */
export async function startHost(show: string, options: HostOptions = {}) {
  /** This collects every problem that the host would have printed to standard error. */
  const problems: (Problem & Partial<Diagnostic>)[] = [];
  let quit = false;
  const host = await Host.start({
    environment: USER_FOLDERS,
    onProblem: (problem) => problems.push(problem),
    onQuit: () => {
      quit = true;
    },
    ...options,
  });
  onTestFinished(() => host.close());
  return { host, session: await host.open(show), problems, hasQuit: () => quit };
}
