import { cpSync, readFileSync } from 'node:fs';
import { setTimeout as delay } from 'node:timers/promises';
import type { Page } from 'playwright-core';
import { expect } from 'vitest';
import { PAGE_FOLDER } from '../../player/host/util/package-files.ts';
import { writeFolder } from '../support/index.ts';

export const megabytes = (bytes: number) => Number((bytes / 2 ** 20).toFixed(1));

export function median(values: number[]): number {
  return values.toSorted((a, b) => a - b)[values.length >> 1];
}

const REST_SAMPLE_MILLISECONDS = 250;
/** A browser that uses less than this share of one core counts as resting. */
const RESTING_SHARE = 0.1;

/**
 * Resolves once the browser's processes have stopped working. This is how a benchmark knows that the next steps have
 * been loaded ahead, which the page does not show. A sample is longer than the pause before loading ahead begins.
 */
export async function untilAtRest(page: Page): Promise<void> {
  const devTools = await page.context().browser().newBrowserCDPSession();
  const cpuSeconds = async () =>
    (await devTools.send('SystemInfo.getProcessInfo')).processInfo.reduce((sum, { cpuTime }) => sum + cpuTime, 0);
  const busyShare = async () => {
    const before = await cpuSeconds();
    await delay(REST_SAMPLE_MILLISECONDS);
    // The sum falls when a process ends, and that is not rest either.
    return Math.abs((await cpuSeconds()) - before) / (REST_SAMPLE_MILLISECONDS / 1000);
  };
  await expect.poll(busyShare).toBeLessThan(RESTING_SHARE);
  await devTools.detach();
}

/** Copies the built page to a temporary folder, so that a build during a long run does not replace its files. */
export function ownPageFolder(): string {
  const folder = writeFolder();
  cpSync(PAGE_FOLDER, folder, { recursive: true });
  return folder;
}

/**
 * Returns the memory (proportional set size) of this process, which runs the host, and of all the browser's processes.
 * It works on Linux only.
 */
export async function processBytes(page: Page): Promise<number> {
  const devTools = await page.context().browser().newBrowserCDPSession();
  const { processInfo } = await devTools.send('SystemInfo.getProcessInfo');
  await devTools.detach();
  const kilobytes = (pid: number) =>
    Number(/^Pss:\s+(\d+)/m.exec(readFileSync(`/proc/${pid}/smaps_rollup`, 'utf8'))[1]);
  return [process.pid, ...processInfo.map(({ id }) => id)].reduce((sum, pid) => sum + kilobytes(pid) * 1024, 0);
}

/** Returns the size of the page's JavaScript heap after a garbage collection. */
export async function heapBytes(page: Page): Promise<number> {
  const devTools = await page.context().newCDPSession(page);
  await devTools.send('HeapProfiler.collectGarbage');
  const { usedSize } = await devTools.send('Runtime.getHeapUsage');
  await devTools.detach();
  return usedSize;
}

export const untilStep = (page, step: string) =>
  page.waitForSelector(`#stage[data-step="${step}"]`, { timeout: 300_000 });

/**
 * Measures the median time from a key press until its step has been drawn, once the next steps have been loaded ahead.
 */
export async function stepMilliseconds(page): Promise<number> {
  const taken = [];
  for (let step = 0; step < 9; step++) {
    await untilAtRest(page);
    const press = async () => {
      const began = performance.now();
      window.dispatchEvent(new KeyboardEvent('keydown', { key: 'n' }));
      await Promise.resolve();
      document.querySelector('#overlay-canvas:not([hidden])').getContext('2d').getImageData(0, 0, 1, 1);
      return performance.now() - began;
    };
    taken.push(await page.evaluate(press));
  }
  return median(taken);
}
