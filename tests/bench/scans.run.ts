/** This benchmark opens a large CT with the real `p3d`, and measures the time until it shows and the peak of memory. */
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as delay } from 'node:timers/promises';
import { expect, test } from 'vitest';
import { writeDicomSeries } from '../support/dicom.ts';
import { HAS_X, startCli, startXvfb, writeFolder } from '../support/index.ts';
import { niftiFile } from '../support/volumes.ts';
import { median, megabytes } from './support.ts';

const SIZE = [512, 512, 600] as const;
const SPACING = [0.7, 0.7, 1] as const;
const SCREEN = [1280, 720] as const;
const RUNS = 3;
const SAMPLE_MILLISECONDS = 100;
/** Memory is watched for this long after the scan shows, which covers the drawing of its exact frame. */
const AFTER_MILLISECONDS = 4000;
const GIVE_UP_MILLISECONDS = 120_000;
const [MOST_SECONDS, MOST_MEGABYTES] = [10, 2000];

/** Returns the Hounsfield units of a chest, at a place given from -1 to 1 along each axis. */
function tissueAt(x: number, y: number, z: number): number {
  const body = (x / 0.85) ** 2 + (y / 0.6) ** 2;
  if (body > 1) return -1000;
  if (body > 0.88) return -100;
  const isRib = body > 0.68 && body < 0.8 && Math.sin(30 * z + 4 * y) > 0.3;
  const isSpine = x ** 2 + (y - 0.35) ** 2 < 0.012;
  const isBreastbone = Math.abs(x) < 0.08 && y < 0 && body > 0.68 && body < 0.8;
  if (isRib || isSpine || isBreastbone) return 800;
  return ((Math.abs(x) - 0.35) / 0.25) ** 2 + (y / 0.36) ** 2 + ((z - 0.2) / 0.6) ** 2 < 1 ? -820 : 45;
}

/** The noise makes the file as hard to compress, and the volume as hard to skip through, as a real scan. */
function valueAt(column: number, row: number, slice: number): number {
  let hash = Math.imul(column + SIZE[0] * (row + SIZE[1] * slice), 0x9e3779b1);
  hash = Math.imul(hash ^ (hash >>> 15), 0x85ebca6b);
  const noise = (hash >>> 27) + ((hash >>> 22) & 31) - 31;
  return tissueAt((2 * column) / SIZE[0] - 1, (2 * row) / SIZE[1] - 1, (2 * slice) / SIZE[2] - 1) + noise;
}

function writeDicom(): string {
  const folder = join(writeFolder(), 'ct');
  writeDicomSeries(folder, { size: SIZE, spacing: SPACING, valueAt });
  return folder;
}

function writeNifti(): string {
  const values = new Int16Array(SIZE[0] * SIZE[1] * SIZE[2]);
  for (let slice = 0, at = 0; slice < SIZE[2]; slice++)
    for (let row = 0; row < SIZE[1]; row++)
      for (let column = 0; column < SIZE[0]; column++) values[at++] = valueAt(column, row, slice);
  const file = join(writeFolder(), 'ct.nii.gz');
  writeFileSync(file, niftiFile(SIZE, values, { spacing: SPACING, gzip: true }));
  return file;
}

/** Returns the memory (proportional set size) of a process and all its descendants. One that has ended counts as 0. */
function treeBytes(pid: string): number {
  try {
    const own = Number(/^Pss:\s+(\d+)/m.exec(readFileSync(`/proc/${pid}/smaps_rollup`, 'utf8'))[1]) * 1024;
    const children = readdirSync(`/proc/${pid}/task`).flatMap(
      (thread) => readFileSync(`/proc/${pid}/task/${thread}/children`, 'utf8').match(/\d+/g) ?? [],
    );
    return children.reduce((sum, child) => sum + treeBytes(child), own);
  } catch {
    return 0;
  }
}

/** The theme's background is dark, and a new window is white, so the scan is what is bright in a dark frame. */
function showsScan(pixels): boolean {
  const isBright = (x: number, y: number) => Math.max(...pixels.onSlide(x, y)) > 90;
  const steps = Array.from({ length: 10 }, (_, index) => 0.41 + 0.02 * index);
  return !isBright(0.02, 0.5) && steps.flatMap((x) => steps.filter((y) => isBright(x, y))).length >= 10;
}

async function open(scan: string): Promise<{ seconds: number; peak: number }> {
  const screen = await startXvfb(...SCREEN);
  const began = performance.now();
  const env = { ...screen.env, TMPDIR: writeFolder() };
  const { child, output, ended } = startCli([scan, '--window', '0', '0', ...SCREEN.map(String)], { env });
  let [seenAfter, peak] = [null, 0];
  while (performance.now() - began < (seenAfter === null ? GIVE_UP_MILLISECONDS : seenAfter + AFTER_MILLISECONDS)) {
    await delay(SAMPLE_MILLISECONDS);
    peak = Math.max(peak, treeBytes(String(child.pid)));
    if (seenAfter === null && showsScan(screen.pixels())) seenAfter = performance.now() - began;
    expect(output.stderr).not.toContain('error');
  }
  child.kill();
  await ended;
  expect(seenAfter, output.stderr).not.toBeNull();
  return { seconds: seenAfter / 1000, peak: megabytes(peak) };
}

test.runIf(HAS_X).each([
  ['a DICOM folder', writeDicom],
  ['a .nii.gz', writeNifti],
])('a CT of 512 × 512 × 600 as %s', async (format, write) => {
  const scan = write();
  const runs = [];
  for (let run = 0; run < RUNS; run++) runs.push(await open(scan));
  const all = runs.map((run) => run.seconds);
  const [seconds, peak] = [median(all), Math.max(...runs.map((run) => run.peak))];
  console.log(
    `CT as ${format}: shows after ${seconds.toFixed(1)} s (${all.map((each) => each.toFixed(1))}), with ${peak} MB at the peak`,
  );
  expect.soft(seconds).toBeLessThan(MOST_SECONDS);
  expect.soft(peak).toBeLessThan(MOST_MEGABYTES);
});
