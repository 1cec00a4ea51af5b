/**
 * This benchmark measures each figure for a show of the usual size and for one ten times as large, and limits the
 * ratio.
 */
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { readModel } from '../../player/formats/read-model.ts';
import { PAGE_FOLDER } from '../../player/host/util/package-files.ts';
import { readShow } from '../../schema/index.ts';
import { makePng, openStills, playShow, RED, writeFolder, writeShow } from '../support/index.ts';
import { openInteractive } from '../support/interactive.ts';
import { ffmpegFile } from '../support/movies.ts';
import { median, megabytes, processBytes, stepMilliseconds, untilAtRest, untilStep } from './support.ts';

const times = (count: number, make: (index: number) => string) =>
  Array.from({ length: count }, (_, index) => make(index)).join('\n');
const slide = (tags: string) => `<slide><layer>${tags}</layer></slide>`;

async function milliseconds(work: () => unknown, runs = 1): Promise<number> {
  const taken = [];
  for (let run = 0; run < runs; run++) {
    const began = performance.now();
    await work();
    taken.push(performance.now() - began);
  }
  return median(taken);
}

function report(what: string, usual: number, tenfold: number, mostRatio: number): void {
  console.log(
    `${what}: ${usual.toFixed(1)} and ${tenfold.toFixed(1)}, × ${(tenfold / usual).toFixed(2)} (at most ${mostRatio})`,
  );
  expect.soft(tenfold / usual, what).toBeLessThanOrEqual(mostRatio);
}
/** Work that grows linearly may take ten times as long, plus a fifth for the noise of measuring. */
const LINEAR = 12;

function rock(side: number): Buffer {
  const rows = [];
  for (let i = 0; i <= side; i++) {
    const vertex = (j) => {
      const [u, v] = [(2 * Math.PI * i) / side, (Math.PI * j) / side];
      const radius = 1 + 0.15 * Math.sin(7 * u) * Math.sin(5 * v);
      return `v ${[Math.cos(u) * Math.sin(v), Math.cos(v), Math.sin(u) * Math.sin(v)].map((c) => (c * radius).toFixed(5)).join(' ')}`;
    };
    rows.push(times(side + 1, vertex));
  }
  for (let i = 0; i < side; i++) {
    const quad = (a, b = a + side + 1) => `f ${a} ${b} ${a + 1}\nf ${b} ${b + 1} ${a + 1}`;
    rows.push(times(side, (j) => quad(i * (side + 1) + j + 1)));
  }
  return Buffer.from(rows.join('\n'));
}

test('60 and 600 slides', async () => {
  const photo = ffmpegFile('a.jpg', ['-f', 'lavfi', '-i', 'testsrc2=s=4000x3000', '-frames:v', '1']);
  const folder = writeFolder();
  for (let index = 0; index < 600; index++) writeFileSync(join(folder, `${index}.jpg`), photo);
  async function run(count) {
    const show = writeShow(`<path>${folder}</path>${times(count, (index) => slide(`<image>${index}.jpg</image>`))}`);
    const began = performance.now();
    const { page } = await playShow(show, { width: 1280, height: 1024 });
    await untilStep(page, '1.1');
    const first = performance.now() - began;
    await untilAtRest(page);
    const memory = megabytes(await processBytes(page));
    await page.close();
    return { first, memory };
  }
  await run(60);
  const runs = [];
  // Single starts differ by a quarter either way, which is more than the goal allows, so each median takes sixteen.
  for (const count of Array(8).fill([60, 600, 600, 60]).flat()) runs.push({ count, ...(await run(count)) });
  const figures = (name) =>
    [60, 600].map((count) => median(runs.filter((each) => each.count === count).map((each) => each[name])));
  report('First slide of 60 and 600, ms', ...figures('first'), 1.2);
  report('Memory with 60 and 600 slides, MB', ...figures('memory'), 1.2);
});

const picture = (index) => `<image position="${(index % 10) / 10} 0.5 0" scale="0.1">a.png</image>`;
test.each([
  ['1,000 and 10,000 objects', [1000, 10_000], (count) => times(count / 10, () => slide(times(10, picture)))],
  [
    '100 and 1,000 layers',
    [100, 1000],
    (count) => `<slide>${times(count, (index) => `<layer>${picture(index)}</layer>`)}</slide>`,
  ],
])('%s', async (what, counts, make) => {
  const [reading, stepping] = [[], []];
  for (const count of counts) {
    const show = writeShow(make(count), { 'a.png': makePng(RED) });
    const bytes = readFileSync(show);
    reading.push(await milliseconds(() => readShow(bytes, { file: show }), 15));
    const { page } = await playShow(show, { width: 1280, height: 1024 });
    await untilStep(page, '1.1');
    stepping.push(await stepMilliseconds(page));
    await page.close();
  }
  report(`Reading ${what}, ms`, ...reading, LINEAR);
  report(`A step among ${what}, ms`, ...stepping, 1.5);
});

test('a path of 10,000 and 100,000 keys', async () => {
  const path = (count) => times(count, (index) => `${index / 100} ${Math.sin(index) / 50} 0 0 0 0 0 1`);
  const files = { 'warm.path': path(1000), 'a.path': path(10_000), 'b.path': path(100_000) };
  const { still } = await openStills(
    writeShow(
      Object.keys(files)
        .map((name) => slide(`<model path="${name}">box</model>`))
        .join(''),
      files,
    ),
  );
  await still('1.1@0');
  const [reading, drawing] = [[], []];
  for (const step of ['2.1', '3.1']) {
    reading.push(await milliseconds(() => still(`${step}@0`)));
    drawing.push(await milliseconds(() => still(`${step}@${90 + Math.random()}`), 15));
  }
  report('The first picture on a path of 10,000 and 100,000 keys, ms', ...reading, LINEAR);
  report('A later picture on it, ms', ...drawing, 1.5);
});

test('a model of 0.5 and 5 million triangles', async () => {
  const files = { 'a.obj': rock(500), 'b.obj': rock(1581) };
  const reading = [];
  for (const [path, bytes] of Object.entries(files))
    reading.push(await milliseconds(() => readModel(bytes, { url: path, path }, ''), 3));
  report('Reading 0.5 and 5 million triangles, ms', ...reading, LINEAR);

  for (const name of Object.keys(files)) {
    const show = writeShow([slide(''), slide(''), slide(`<model>${name}</model>`)].join(''), { [name]: files[name] });
    const beforeLoad = (page) =>
      page.addInitScript(() => {
        // `stall` is the longest gap between two ticks of a timer. The watch starts when the page asks the host for the
        // model, which is the first act of loading it. Gaps before that come from the first slide's own first frames.
        let last = null;
        const { send } = WebSocket.prototype;
        WebSocket.prototype.send = function (text) {
          if (text.includes('.obj')) last ??= performance.now();
          send.call(this, text);
        };
        setInterval(() => {
          if (last === null) return;
          window.stall = Math.max(window.stall ?? 0, performance.now() - last);
          last = performance.now();
        }, 4);
      });
    const { page } = await playShow(show, { beforeLoad });
    await untilStep(page, '1.1');
    await page.keyboard.press('n');
    const worker = page.workers()[0] ?? (await page.waitForEvent('worker'));
    await new Promise((resolve) => worker.on('close', resolve));
    const stall = await page.evaluate(() => window.stall);
    console.log(
      `Longest stall while ${name} (${megabytes(files[name].length)} MB) loads ahead: ${stall.toFixed(0)} ms (under 50)`,
    );
    expect.soft(stall).toBeLessThan(50);
    await page.close();
  }
});

test('the script of a show of text and pictures', async () => {
  const scripts = new Set<string>();
  const beforeLoad = (page) =>
    page.context().on('request', (request) => scripts.add(/assets\/.*\.js$/.exec(request.url())?.[0]));
  const show = writeShow(slide(`<bullet>Text</bullet>${picture(5)}`), { 'a.png': makePng(RED) });
  const { page } = await playShow(show, { beforeLoad });
  await untilStep(page, '1.1');
  await untilAtRest(page);
  const bytes = [...scripts]
    .filter(Boolean)
    .reduce((sum, name) => sum + gzipSync(readFileSync(join(PAGE_FOLDER, name))).length, 0);
  console.log(`Script, gzipped: ${Math.round(bytes / 1000)} kB (at most 350)`);
  expect(bytes).toSatisfy((size) => size > 0 && size <= 350_000);
});

test('from a save to its picture', async () => {
  const show = writeShow(slide(`<bullet>0</bullet>${picture(5)}`), { 'a.png': makePng(RED) });
  const { page } = await openInteractive(show, { width: 1280, height: 720 });
  await untilStep(page, '1.1');
  const taken = [];
  for (let save = 1; save <= 9; save++) {
    await untilAtRest(page);
    const began = performance.now();
    writeFileSync(
      show,
      `<presentation><name>Save ${save}</name>${slide(`<bullet>${save}</bullet>${picture(5)}`)}</presentation>`,
    );
    await page.waitForFunction((title) => document.title === title, `Save ${save}`);
    taken.push(performance.now() - began);
  }
  console.log(`From a save to its picture: ${median(taken).toFixed(0)} ms (under 500)`);
  expect(median(taken)).toBeLessThan(500);
});
