/**
 * This benchmark, run by `npm run soak`, checks that a kiosk's memory stays level. P3D_SOAK_STEPS sets how many steps
 * it plays.
 */
import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { takeCensus } from '../support/census.ts';
import { makePng, PROJECT, playShow, writeShow } from '../support/index.ts';
import { countingMovie, ffmpegFile } from '../support/movies.ts';
import { heapBytes, median, megabytes, ownPageFolder, processBytes } from './support.ts';

const STEPS = Number(process.env.P3D_SOAK_STEPS ?? 10_000);
const SLIDES = 250;
const STEPS_A_ROUND = 2 * SLIDES;
const STEP_SECONDS = 1000;
const WARM_UP_SHARE = 0.3;
const MOST_GROWTH = 0.05;

/** Writes a show with more pictures than the cache holds, so that each round loads and frees them anew. */
function soakShow() {
  const files = { 'a.mp4': ffmpegFile('a.mp4', [...countingMovie({ sound: true }), '-pix_fmt', 'yuv420p']) };
  for (const name of ['gem.osg', 'pearl.osg', 'blue.jpg', 'gold.jpg']) {
    files[name] = readFileSync(`${PROJECT}presentations/models/${name}`);
  }
  const slides = Array.from({ length: SLIDES }, (_, index) => {
    files[`${index}.png`] = makePng((x, y) => [x, y, index], 480, 384);
    const model = `<model scale="0.3" rotation="20 0 0 1">${['gem.osg', 'pearl.osg', 'box'][index % 3]}</model>`;
    const second = index % 5 === 2 ? '<image scale="0.3" looping="on">a.mp4</image>' : model;
    return `<slide><title>Slide ${index}</title><layer><image>${index}.png</image></layer><layer>${second}</layer></slide>`;
  });
  return writeShow(`<duration>${STEP_SECONDS}</duration>${slides.join('')}`, files);
}

/**
 * Gives the page `play(count)`, which plays that many steps. As soon as one has been drawn, it moves the clock to the
 * next.
 */
function fastClock(stepSeconds) {
  const [now, setTimer, clearTimer] = [performance.now.bind(performance), setTimeout, clearTimeout];
  let skipped = 0;
  let due = null;
  performance.now = () => now() + skipped;
  globalThis.setTimeout = (act, milliseconds = 0) => {
    const id = setTimer(act, milliseconds);
    if (milliseconds > stepSeconds * 500) due = { id, act, at: performance.now() + milliseconds };
    return id;
  };
  const frame = () => new Promise(requestAnimationFrame);
  globalThis.play = async (count) => {
    const { dataset } = document.querySelector('#stage');
    for (let played = 0; played < count; played++) {
      const [from, { id, act, at }] = [dataset.step, due];
      clearTimer(id);
      skipped += at - performance.now() + 1;
      act();
      do await frame();
      while (dataset.step === from);
      await frame();
    }
  };
}

test(`${STEPS} steps leave the memory level`, async () => {
  const { page, problems, pageErrors } = await playShow(soakShow(), {
    flags: { kiosk: true },
    width: 480,
    height: 384,
    pageFolder: ownPageFolder(),
    beforeLoad: (blank) => Promise.all([takeCensus(blank), blank.addInitScript(fastClock, STEP_SECONDS)]),
  });
  await page.waitForSelector('[data-step="1.1"]');
  // These five steps make each round end on a step with a movie, so every sample is taken while one plays.
  await page.evaluate(() => globalThis.play(5));
  const samples = [];
  for (let steps = STEPS_A_ROUND; steps <= STEPS; steps += STEPS_A_ROUND) {
    await page.evaluate((count) => globalThis.play(count), STEPS_A_ROUND);
    // The pause lets the next steps load ahead. It cannot wait for the browser to rest, because the movie keeps
    // playing.
    await page.waitForTimeout(2000);
    const heapMB = megabytes(await heapBytes(page));
    const processMB = megabytes(await processBytes(page));
    samples.push({ steps, heapMB, processMB, ...(await page.evaluate(() => globalThis.census())) });
    console.log(JSON.stringify(samples.at(-1)));
  }
  const warm = samples.slice(Math.floor(samples.length * WARM_UP_SHARE));
  const rows = Object.keys(samples[0])
    .slice(1)
    .map((figure) => {
      const [early, late] = [warm.slice(0, 3), warm.slice(-3)].map((some) => median(some.map((each) => each[figure])));
      return { figure, early, late, growth: Number(((late - early) / early).toFixed(3)) };
    });
  console.table(rows);
  expect([...problems, ...pageErrors]).toEqual([]);
  expect(rows.filter(({ growth }) => !(growth <= MOST_GROWTH))).toEqual([]);
});
