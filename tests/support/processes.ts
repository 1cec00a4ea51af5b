/** These helpers look at other processes through `/proc`, so they work on Linux only. */
import { readdirSync, readFileSync } from 'node:fs';

/** Returns an empty text if the process has ended, which it may do at any moment. */
function commandLineOf(pid: number): string {
  try {
    return readFileSync(`/proc/${pid}/cmdline`, 'utf8');
  } catch (error) {
    if (error.code !== 'ENOENT' && error.code !== 'ESRCH') throw error;
    return '';
  }
}

/** Lists the processes of every browser whose profile is in `folder`, even those whose parent has ended. */
export function browserProcessesIn(folder: string): { pid: number; command: string }[] {
  return readdirSync('/proc')
    .filter((name) => /^\d+$/.test(name))
    .map((name) => ({ pid: Number(name), command: commandLineOf(Number(name)) }))
    .filter(({ command }) => command.includes(`--user-data-dir=${folder}/`));
}

/** Sends a signal to a process that may have ended since it was listed. */
export function signalIfAlive(pid: number, signal: NodeJS.Signals): void {
  try {
    process.kill(pid, signal);
  } catch (error) {
    if (error.code !== 'ESRCH') throw error;
  }
}
