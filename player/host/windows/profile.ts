/** Each window has a browser profile of its own, which is deleted after the run. */
import { mkdirSync, mkdtempSync, writeFileSync } from 'node:fs';
import { readdir, readFile, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { isRunning } from '../util/processes.ts';

const PREFERENCES = {
  // The system's frame is used, because Chromium's own would take its title bar out of the window's area.
  browser: { custom_chrome_frame: false },
  translate: { enabled: false },
  signin: { allowed: false },
  safebrowsing: { enabled: false },
  credentials_enable_service: false,
};

export function createProfile(): string {
  const folder = mkdtempSync(join(tmpdir(), `p3d-profile-${process.pid}-`));
  mkdirSync(join(folder, 'Default'));
  writeFileSync(join(folder, 'Default', 'Preferences'), JSON.stringify(PREFERENCES));
  return folder;
}

/**
 * Kills what is left of a browser that has ended. A hung page's process does not notice that its browser has gone, and
 * would stay for ever. This finds processes through `/proc`, so it does nothing on systems other than Linux.
 */
export async function killProcessesUsing(profile: string): Promise<void> {
  if (process.platform !== 'linux') return;
  const pids = (await readdir('/proc').catch(() => [])).filter((name) => /^\d+$/.test(name));
  const killIfUsing = async (pid: string): Promise<void> => {
    const command = await readFile(`/proc/${pid}/cmdline`, 'utf8');
    if (command.includes(`--user-data-dir=${profile}`)) process.kill(Number(pid), 'SIGKILL');
  };
  // This fails for a process that has ended by itself or belongs to another user, which does no harm.
  await Promise.allSettled(pids.map(killIfUsing));
}

/** A failure is ignored: a leftover profile does no harm, and the next run tries again. */
export async function removeProfile(folder: string): Promise<void> {
  await rm(folder, { recursive: true, force: true, maxRetries: 3 }).catch(() => {});
}

/** Removes the profiles that were left behind by players that were killed. */
export async function removeAbandonedProfiles(): Promise<void> {
  for (const name of await readdir(tmpdir()).catch(() => [])) {
    const owner = /^p3d-profile-(\d+)-\w{6}$/.exec(name)?.[1];
    if (owner && !isRunning(Number(owner))) await removeProfile(join(tmpdir(), name));
  }
}
