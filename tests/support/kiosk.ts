import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished } from 'vitest';
import { startCli } from './cli.ts';
import { isNear, type Rgb } from './pixels.ts';
import { browserProcessesIn, signalIfAlive } from './processes.ts';
import { writeFolder } from './shows.ts';
import { startXvfb } from './xvfb.ts';

/** Starts the real `p3d --kiosk` on an X screen of its own. */
export async function startRealKiosk(show: string, moreEnv: Record<string, string> = {}) {
  const screen = await startXvfb(320, 256);
  const home = writeFolder();
  const folders = { XDG_STATE_HOME: home, XDG_CACHE_HOME: home, XDG_CONFIG_HOME: home, TMPDIR: home };
  const processes = () => browserProcessesIn(home);
  // Clean-up hooks run in reverse order, so this one kills what is left after the kiosk has ended, even if the test
  // failed.
  onTestFinished(() => {
    for (const { pid } of processes()) signalIfAlive(pid, 'SIGKILL');
  });
  const cli = startCli(['--kiosk', show], { env: { ...screen.env, ...folders, ...moreEnv } });
  const logFile = join(home, 'p3d-player/kiosk.log');
  const log = () => (existsSync(logFile) ? readFileSync(logFile, 'utf8') : '');
  const shows = (color: Rgb) => expect.poll(() => isNear(screen.pixels().center, color)).toBe(true);
  const recoveries = () => log().match(/Back at step.*/g) ?? [];

  /**
   * Sends a signal to the kiosk's processes of one kind (`renderer`, `gpu-process` or `browser`), and returns their
   * ids.
   */
  function signal(kind: string, name: NodeJS.Signals) {
    const ofKind = processes().filter(({ command }) =>
      kind === 'browser'
        ? command.includes('--app=') && !command.includes('--type=')
        : command.includes(`--type=${kind}`),
    );
    expect(ofKind).not.toEqual([]);
    for (const { pid } of ofKind) signalIfAlive(pid, name);
    return ofKind.map(({ pid }) => pid);
  }

  /** Sends the signal, waits until the kiosk has recovered, and returns the log's line about the recovery. */
  async function survives(kind: string, name: NodeJS.Signals) {
    const count = recoveries().length;
    signal(kind, name);
    await expect.poll(() => recoveries().length).toBeGreaterThan(count);
    return recoveries().at(-1);
  }

  /** Ends the kiosk as a service manager would, and checks that none of its browsers' processes is left. */
  async function endsCleanly() {
    cli.child.kill();
    await cli.ended;
    await expect.poll(processes).toEqual([]);
  }

  return { ...screen, ...cli, log, shows, processes, signal, survives, endsCleanly };
}
