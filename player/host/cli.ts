#!/usr/bin/env node
import { printFailure, runProgram } from './commands/program.ts';

// A reader that has seen enough, as in `p3d info talk.p3d | head`, is no failure.
for (const stream of [process.stdout, process.stderr]) stream.on('error', () => {});
process.on('uncaughtException', (error) => {
  printFailure(error);
  process.exit(1);
});

process.exitCode = await runProgram(process.argv.slice(2));
// A download that is still under way must not keep the process, but what has been printed must get out.
process.stdout.write('', () => process.stderr.write('', () => process.exit()));
