/** Exports shows, and opens exported sites in each of the browsers that visitors use. */
import { once } from 'node:events';
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { dirname, extname, join } from 'node:path';
import { expect, onTestFinished } from 'vitest';
import { findProgram } from '../../player/host/util/find-program.ts';
import { newPage } from './browser.ts';
import { runCli } from './cli.ts';
import { isNear, Pixels, type Rgb } from './pixels.ts';
import { writeFolder } from './shows.ts';
import { HAS_X, startXvfb } from './xvfb.ts';

export async function exported(show: string, name: string, ...flags: string[]) {
  const out = join(writeFolder(), name);
  const result = await runCli(['export', show, '--out', out, ...flags]);
  expect(result).toMatchObject({ status: 0, stdout: expect.stringContaining('Wrote') });
  expect(readdirSync(dirname(out))).toEqual([name]);
  return { out, ...result };
}

/** Safari cannot be run here, so Chromium stands in for it, with those features removed that an iPhone lacks. */
export const BROWSERS = ['Chromium', 'Chromium as Safari', ...(HAS_X ? ['Firefox'] : [])];

/** This goes before every script, so that workers lose the features too. */
const AS_SAFARI = `for (const name of ['ImageDecoder', 'MediaSource', 'ManagedMediaSource']) delete globalThis[name];
  delete VideoFrame.prototype.rotation;
  for (const context of [globalThis.CanvasRenderingContext2D, OffscreenCanvasRenderingContext2D]) delete context?.prototype.filter;`;

/** Chromium warns of these whenever WebGL runs without a graphics card. They are no fault of the page. */
const SOFTWARE_DRAWING_NOTES = /GL Driver Message \(OpenGL, Performance|fallback to software WebGL/;

/** Playwright drives only its own build of Firefox, so Puppeteer drives the installed one. Its WebGL needs X. */
async function newFirefoxPage() {
  const [{ launch }, { env }] = await Promise.all([import('puppeteer-core'), startXvfb()]);
  const executablePath = findProgram('firefox-esr') ?? findProgram('firefox');
  const browser = await launch({ browser: 'firefox', executablePath, env: { ...process.env, ...env } });
  onTestFinished(() => browser.close());
  const page = await browser.newPage();
  await page.setViewport({ width: 320, height: 256 });
  return page;
}

/**
 * Opens an exported site from the plainest of servers, which has no byte ranges, knows only three content types, and
 * serves the site under a sub-path. Use only those methods of `page` that Playwright and Puppeteer share.
 */
export async function visit(folder: string, browser = 'Chromium') {
  const types = { '.html': 'text/html', '.js': 'text/javascript', '.css': 'text/css' };
  const server = createServer(({ url }, response) => {
    const path = join(folder, url.replace('/some/where/', '') || 'index.html');
    if (!url.startsWith('/some/where/') || !existsSync(path)) return response.writeHead(404).end();
    const start = browser.endsWith('Safari') && extname(path) === '.js' ? AS_SAFARI : '';
    response
      .writeHead(200, { 'content-type': types[extname(path)] ?? 'application/octet-stream' })
      .end(Buffer.concat([Buffer.from(start), readFileSync(path)]));
  }).listen(0, '127.0.0.1');
  await once(server, 'listening');
  onTestFinished(() => void server.close().closeAllConnections());
  const base = `http://127.0.0.1:${server.address().port}/some/where/`;
  const page = await (browser === 'Firefox' ? newFirefoxPage() : newPage());
  /** This collects the page's errors and warnings, and its requests to other servers. A diagnostic gives its code. */
  const faults = [];
  page.on('console', async (message) => {
    if (!/^(error|warn)/.test(message.type()) || SOFTWARE_DRAWING_NOTES.test(message.text())) return;
    const index = faults.push(message.text()) - 1;
    const logged = await message
      .args()[0]
      ?.jsonValue()
      .catch(() => null);
    faults[index] = logged?.code ?? faults[index];
  });
  page.on('pageerror', (error) => faults.push(error.message));
  page.on('request', (request) => {
    if (!request.url().includes(base) && !/^(blob|data):|\/favicon\.ico$/.test(request.url()))
      faults.push(request.url());
  });
  await page.goto(base);
  const pixels = async () => new Pixels(Buffer.from(await page.screenshot()));
  return {
    page,
    base,
    faults,
    pixels,
    shows: (color: Rgb) => expect.poll(async () => isNear((await pixels()).center, color)).toBe(true),
    async nextSlide(step: string) {
      await page.keyboard.press('n');
      await page.waitForSelector(`[data-step="${step}"]`);
    },
  };
}
