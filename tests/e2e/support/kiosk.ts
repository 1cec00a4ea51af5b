import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'vitest';
import { startCli } from './cli.ts';
import { isNear, type Rgb } from './pixels.ts';
import { writeFolder } from './shows.ts';
import { startXvfb } from './xvfb.ts';

/** The processes that descend from `pid`, with their command lines. */
export function descendantsOf(pid: number): { pid: number; command: string }[] {
  try {
    return readdirSync(`/proc/${pid}/task`)
      .flatMap((task) => readFileSync(`/proc/${pid}/task/${task}/children`, 'utf8').match(/\d+/g) ?? [])
      .map(Number)
      .flatMap((child) => [
        { pid: child, command: readFileSync(`/proc/${child}/cmdline`, 'utf8') },
        ...descendantsOf(child),
      ]);
  } catch {
    // One of them has just ended.
    return [];
  }
}

/** The real `p3d --kiosk` on a screen of its own. */
export async function startRealKiosk(show: string, flags: string[] = []) {
  const screen = await startXvfb(320, 256);
  const home = writeFolder();
  const env = { ...screen.env, XDG_STATE_HOME: home, XDG_CACHE_HOME: home, XDG_CONFIG_HOME: home };
  const cli = startCli(['--kiosk', show, ...flags], { env });
  const logFile = join(home, 'p3d-player/kiosk.log');
  const log = () => (existsSync(logFile) ? readFileSync(logFile, 'utf8') : '');
  const shows = (color: Rgb) => expect.poll(() => isNear(screen.pixels().center, color)).toBe(true);
  const recoveries = () => log().match(/Back at step.*/g) ?? [];

  /** Signals the kiosk's own `renderer`, `gpu-process` or `browser`. */
  function signal(kind: string, name: NodeJS.Signals) {
    const ofKind = descendantsOf(cli.child.pid).filter(({ command }) =>
      kind === 'browser'
        ? command.includes('--app=') && !command.includes('--type=')
        : command.includes(`--type=${kind}`),
    );
    expect(ofKind).not.toEqual([]);
    for (const { pid } of ofKind) process.kill(pid, name);
  }

  /** Gives the log's line on the recovery. */
  async function survives(kind: string, name: NodeJS.Signals) {
    const count = recoveries().length;
    signal(kind, name);
    await expect.poll(() => recoveries().length).toBeGreaterThan(count);
    return recoveries().at(-1);
  }

  return { ...screen, ...cli, log, shows, survives };
}
