#!/usr/bin/env node
import { printFailure, runProgram } from './cli/program.ts';
import type { PlayRequest } from './shell/play-request.ts';

const typed = process.argv.slice(2);

// A reader that has seen enough, as in `p3d info talk.p3d | head`, is no failure.
for (const stream of [process.stdout, process.stderr]) stream.on('error', () => {});
process.on('uncaughtException', (error) => {
  printFailure(error);
  process.exit(1);
});

async function playInWindow(request: PlayRequest): Promise<number> {
  const status = await (await import('./shell/desktop/launch.ts')).playInElectron(typed, request.placement);
  if (status !== null) return status;
  const [{ play }, { createBrowserShell }] = await Promise.all([
    import('./shell/play.ts'),
    import('./shell/browser/browser-shell.ts'),
  ]);
  return play(createBrowserShell(), request);
}

// A top-level await would never end here, because the bundles that load later import from this one.
void runProgram(typed, playInWindow).then((status) => {
  process.exitCode = status;
  // A download that is still under way must not keep the process, but what has been printed must get out.
  process.stdout.write('', () => process.stderr.write('', () => process.exit()));
});
