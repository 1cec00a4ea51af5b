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

async function play(request: PlayRequest): Promise<number> {
  const status = await (await import('./shell/desktop/launch.ts')).playInElectron(typed);
  if (status !== null) return status;
  const { location, flags, placement } = request;
  if (!flags.kiosk || location === undefined) return (await import('./shell/browser/main-window.ts')).play(request);
  await (await import('./shell/kiosk.ts')).playKiosk(location, flags, placement);
  return 0;
}

process.exitCode = await runProgram(typed, play);
// A download that is still under way must not keep the process, but what has been printed must get out.
process.stdout.write('', () => process.stderr.write('', () => process.exit()));
