import { onTestFinished } from 'vitest';
import { Host } from '../../../player/host/show/host.ts';
import type { HostOptions } from '../../../player/host/show/host-options.ts';
import type { Diagnostic, Problem } from '../../../schema/diagnostics/diagnostic.ts';

const { PATH, XDG_CACHE_HOME, XDG_CONFIG_HOME, XDG_STATE_HOME } = process.env;
const USER_FOLDERS = { PATH, XDG_CACHE_HOME, XDG_CONFIG_HOME, XDG_STATE_HOME };

/** A host in this process with `show` open, and an environment that sets nothing of the show. It closes when the test ends. */
export async function startHost(show: string, options: HostOptions = {}) {
  /** All that would have gone to standard error. */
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
