import { cpSync, readFileSync } from 'node:fs';
import type { Page } from 'playwright-core';
import { PAGE_FOLDER } from '../../player/host/util/package-files.ts';
import { writeFolder } from '../e2e/support/index.ts';

export const megabytes = (bytes: number) => Number((bytes / 2 ** 20).toFixed(1));

export function median(values: number[]): number {
  return values.toSorted((a, b) => a - b)[values.length >> 1];
}

/** A long run must not be upset by a build. */
export function ownPageFolder(): string {
  const folder = writeFolder();
  cpSync(PAGE_FOLDER, folder, { recursive: true });
  return folder;
}

/** The proportional set size of this process, which is the host, and all of the browser's. Linux only. */
export async function processBytes(page: Page): Promise<number> {
  const devTools = await page.context().browser().newBrowserCDPSession();
  const { processInfo } = await devTools.send('SystemInfo.getProcessInfo');
  await devTools.detach();
  const kilobytes = (pid: number) =>
    Number(/^Pss:\s+(\d+)/m.exec(readFileSync(`/proc/${pid}/smaps_rollup`, 'utf8'))[1]);
  return [process.pid, ...processInfo.map(({ id }) => id)].reduce((sum, pid) => sum + kilobytes(pid) * 1024, 0);
}

/** The page's script heap, after a collection. */
export async function heapBytes(page: Page): Promise<number> {
  const devTools = await page.context().newCDPSession(page);
  await devTools.send('HeapProfiler.collectGarbage');
  const { usedSize } = await devTools.send('Runtime.getHeapUsage');
  await devTools.detach();
  return usedSize;
}
