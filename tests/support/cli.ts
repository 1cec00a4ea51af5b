import { spawn } from 'node:child_process';
import { fileURLToPath } from 'node:url';
import { onTestFinished } from 'vitest';

export const PROJECT = fileURLToPath(new URL('../../', import.meta.url));

export interface CliOptions {
  cwd?: string;
  /**
   * These variables are added to this process's environment, from which the display is removed. A value of undefined
   * unsets a variable.
   */
  env?: Record<string, string | undefined>;
  /** This is the path of a `p3d` to run in place of the built one. */
  program?: string;
}

/** Starts the built `p3d`. If it is still running when the test ends, it is stopped. */
export function startCli(args: string[], { cwd, env, program = `${PROJECT}dist/player/host/cli.js` }: CliOptions = {}) {
  const child = spawn(process.execPath, [program, ...args], {
    cwd,
    env: { ...process.env, DISPLAY: undefined, WAYLAND_DISPLAY: undefined, ...env },
    stdio: ['ignore', 'pipe', 'pipe'],
  });
  /** These texts grow as the process prints. */
  const output = { stdout: '', stderr: '' };
  for (const name of ['stdout', 'stderr'] as const) {
    child[name].setEncoding('utf8').on('data', (text) => {
      output[name] += text;
    });
  }
  const ended = new Promise<{ status: number | null; stdout: string; stderr: string }>((resolve) => {
    child.on('close', (status) => resolve({ status, ...output }));
  });
  onTestFinished(async () => {
    child.kill();
    await ended;
  });
  return { child, output, ended };
}

/** Runs the built `p3d` until it ends, and returns its status and output. */
export function runCli(args: string[], options: CliOptions = {}) {
  return startCli(args, options).ended;
}
