/** Hands the command line to the desktop app, if Electron's binary is installed. */
import { spawn } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';
import { findProgram } from '../../util/find-program.ts';
import { DESKTOP_MAIN_FILE } from '../../util/package-files.ts';
import type { Variables } from '../../util/variables.ts';
import { hasDisplay } from '../../windows/app-window.ts';
import { canSandbox } from '../../windows/flags.ts';
import type { WindowPlacement } from '../../windows/screens.ts';
import { xwaylandFlags } from '../../windows/wayland.ts';

/** The app itself exits with 0, 1 or 2. Any other end within `STARTING_SECONDS` means that Electron did not start. */
const LAST_OWN_STATUS = 2;
const STARTING_SECONDS = 10;

/**
 * Returns the path of Electron's binary, or null if it is missing or P3D_BROWSER asks for a browser. Importing
 * `electron` would download the binary, so the package's files are read instead.
 */
export function findElectron(environment: Variables = process.env): string | null {
  if (environment.P3D_BROWSER) return null;
  if (environment.P3D_ELECTRON) return findProgram(environment.P3D_ELECTRON, environment);
  try {
    const folder = dirname(createRequire(import.meta.url).resolve('electron/package.json'));
    return findProgram(join(folder, 'dist', readFileSync(join(folder, 'path.txt'), 'utf8')), environment);
  } catch {
    return null;
  }
}

/** Returns the app's exit status. Returns null, and prints nothing, if the browser must be used instead. */
export async function playInElectron(
  commandLine: readonly string[],
  placement: WindowPlacement,
  environment: Variables = process.env,
): Promise<number | null> {
  const program = hasDisplay(environment) && findElectron(environment);
  if (!program) return null;
  const switches = [...(canSandbox() ? [] : ['--no-sandbox']), ...xwaylandFlags(placement, environment)];
  return runApp([program, ...switches, DESKTOP_MAIN_FILE], commandLine, environment);
}

/** Runs the app until it ends, and passes signals on to it. Returns its exit status, or null if it did not start. */
export async function runApp(
  [program = '', ...electronArguments]: readonly string[],
  commandLine: readonly string[],
  environment: Variables = process.env,
): Promise<number | null> {
  const beganAt = performance.now();
  const child = spawn(program, electronArguments, {
    // The command line goes through the environment, because Chromium would take some arguments for its own.
    env: { ...environment, P3D_ARGUMENTS: JSON.stringify(commandLine), ELECTRON_RUN_AS_NODE: undefined },
    stdio: 'inherit',
  });
  const stop = (): void => void child.kill();
  const signals = ['SIGINT', 'SIGTERM', 'SIGHUP'];
  for (const signal of signals) process.on(signal, stop);
  const status = await new Promise<number | null>((resolve) =>
    child.on('error', () => resolve(null)).on('exit', resolve),
  );
  for (const signal of signals) process.off(signal, stop);
  if (child.killed) return 0;
  if (status !== null && status <= LAST_OWN_STATUS) return status;
  return performance.now() - beganAt < STARTING_SECONDS * 1000 ? null : 1;
}
