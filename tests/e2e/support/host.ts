import { onTestFinished } from 'vitest';
import { Host, type HostOptions } from '../../../player/host/host.ts';
import type { Diagnostic, Problem } from '../../../schema/diagnostic.ts';

/** A host in this process with `show` open, and an empty environment. It closes when the test ends. */
export async function startHost(show: string, options: HostOptions = {}) {
  /** All that would have gone to standard error. */
  const problems: (Problem & Partial<Diagnostic>)[] = [];
  let quit = false;
  const host = await Host.start({
    environment: {},
    onProblem: (problem) => problems.push(problem),
    onQuit: () => {
      quit = true;
    },
    ...options,
  });
  onTestFinished(() => host.close());
  return { host, session: await host.open(show), problems, hasQuit: () => quit };
}
