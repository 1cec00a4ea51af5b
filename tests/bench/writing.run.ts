/** This benchmark compares themed shows of mathematics and code with plain ones: at the start, at a key and at a save. */
import { once } from 'node:events';
import { writeFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { newPage, playShow, startCli, writeFolder, writeShow } from '../support/index.ts';
import { median, stepMilliseconds, untilAtRest, untilStep } from './support.ts';

const SIZE = { width: 1280, height: 720 };
const MODEL = new URL('../../presentations/models/knot.osg', import.meta.url).pathname;

const plainSlide = (index, mark = '') =>
  `<slide><title>Slide ${index}</title><layer><bullet>The first point${mark}</bullet><bullet>The second point</bullet></layer></slide>`;
const richSlide = (index, mark = '') => `<slide><title>Slide ${index}</title><layer><text><![CDATA[
  For $r_{${index}} \\ll d$, the acceleration${mark} is

  $$a = \\frac{GM}{(d-r)^2} - \\frac{GM}{d^2} \\approx \\frac{${index}GMr}{d^3}$$

  \`\`\`python {2}
  def level(t, constituents):
      return sum(a * cos(tau * t / period) for a, period in constituents) + ${index}
  \`\`\`
]]></text></layer></slide>`;
const showOf = (isRich, count, first = '', mark = '') =>
  `<presentation ${isRich ? 'theme="dark"' : ''}><ratio>16:9</ratio>${first}${Array.from({ length: count }, (_, index) => (isRich ? richSlide : plainSlide)(index, index === 0 ? mark : '')).join('\n')}</presentation>`;

/** Starts `p3d` with no display, so that it prints its address, and opens that. Resolves once the first slide shows. */
async function playAsCommand(show, page) {
  const { child, output, ended } = startCli([show], { env: { XDG_STATE_HOME: writeFolder() } });
  const address = () => /http:\S+/.exec(output.stdout + output.stderr)?.[0];
  while (!address()) await Promise.race([once(child.stdout, 'data'), once(child.stderr, 'data')]);
  await page.goto(address());
  // `waitForSelector` ends up looking only twice a second, which is too coarse here.
  await page.waitForFunction(() => document.querySelector('#stage[data-step]'));
  return async () => {
    await page.close();
    child.kill();
    await ended;
  };
}

test('the first slide', async () => {
  const cover = (attributes) =>
    `<slide ${attributes}><title>Two tides a day</title><layer><paragraph>Lecture 4</paragraph><model scale="0.9">${MODEL}</model></layer></slide>`;
  const shows = {
    plain: writeShow(showOf(false, 9, cover(''))),
    lecture: writeShow(showOf(true, 9, cover('layout="cover"'))),
    'formulas and code on the first slide': writeShow(showOf(true, 9)),
    ...(process.env.P3D_BENCH_SHOW && { [process.env.P3D_BENCH_SHOW]: process.env.P3D_BENCH_SHOW }),
  };
  const taken = Object.fromEntries(Object.keys(shows).map((name) => [name, []]));
  // Each run has a new host process and a new page, so nothing has been loaded before.
  for (let run = 0; run < 15; run++) {
    for (const [name, show] of Object.entries(shows)) {
      const page = await newPage(SIZE);
      const began = performance.now();
      const stop = await playAsCommand(show, page);
      taken[name].push(performance.now() - began);
      await stop();
    }
  }
  for (const [name, times] of Object.entries(taken))
    console.log(`First slide, ${name}: ${median(times).toFixed(0)} ms`);
  expect(median(taken.lecture) - median(taken.plain)).toBeLessThanOrEqual(300);
});

test('a key to a slide that was loaded ahead', async () => {
  const taken = [];
  for (const isRich of [false, true]) {
    const { page } = await playShow(writeShow(showOf(isRich, 12)), SIZE);
    await untilStep(page, '1.1');
    taken.push(await stepMilliseconds(page));
    await untilStep(page, '10.1');
    await page.close();
  }
  console.log(
    `A key, ms: plain ${taken[0].toFixed(1)}, formulas and code ${taken[1].toFixed(1)} (within a quarter of a frame)`,
  );
  expect(taken[1] - taken[0]).toBeLessThan(1000 / 60 / 4);
});

test('a save in a show of 100 slides of formulas and code', async () => {
  const show = writeShow(showOf(true, 100));
  const page = await newPage(SIZE);
  await playAsCommand(show, page);
  const taken = [];
  for (let save = 1; save <= 9; save++) {
    await untilAtRest(page);
    const text = showOf(true, 100, '', ` in save ${save}, with $x^${save}$,`);
    const shown = page.waitForFunction(
      (words) => document.querySelector('main.spoken').textContent.includes(words),
      `in save ${save}`,
    );
    const began = performance.now();
    writeFileSync(show, text);
    await shown;
    taken.push(performance.now() - began);
  }
  console.log(`From a save to its picture, among 100 slides: ${median(taken).toFixed(0)} ms (under 200)`);
  expect(median(taken)).toBeLessThan(200);
});
