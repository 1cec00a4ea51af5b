/**
 * These tests run the real Electron. Each is skipped if the Electron binary or packaged app that it needs is missing.
 */
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { _electron, chromium } from 'playwright-core';
import { expect, onTestFinished, test } from 'vitest';
import { findElectron } from '../../../player/host/shell/desktop/launch.ts';
import { DESKTOP_MAIN_FILE } from '../../../player/host/util/package-files.ts';
import { canSandbox } from '../../../player/host/windows/flags.ts';
import { GREEN, HAS_X, makePng, RED, screenshot, startXvfb, writeFolder, writeShow } from '../../support/index.ts';

const executablePath = findElectron({ ...process.env, P3D_BROWSER: '' });
const packaged = process.env.P3D_PACKAGED_APP;
const SANDBOX = canSandbox() ? [] : ['--no-sandbox'];
const WINDOW = ['--window', '0', '0', '640', '512'];

const slide = (name) => `<slide><layer><image>${name}.png</image></layer></slide>`;
const show = () => writeShow(slide('r') + slide('g'), { 'r.png': makePng(RED), 'g.png': makePng(GREEN) });
const environment = async () => ({ ...process.env, ...(HAS_X && (await startXvfb(1280, 720)).env) });

async function stepsThrough(page) {
  await expect.poll(async () => (await screenshot(page)).center).toEqual(RED);
  expect(await page.evaluate(() => [typeof require, typeof process])).toEqual(['undefined', 'undefined']);
  await page.keyboard.press('PageDown');
  await expect.poll(async () => (await screenshot(page)).center).toEqual(GREEN);
}

test.skipIf(!executablePath)('Electron plays a show, opens the presenter view, and quits on Escape', async () => {
  const app = await _electron.launch({
    executablePath,
    args: [...SANDBOX, DESKTOP_MAIN_FILE, show(), ...WINDOW],
    env: await environment(),
  });
  const child = app.process();
  onTestFinished(() => void child.kill());
  const page = await app.firstWindow();
  await stepsThrough(page);
  const [presenter] = await Promise.all([app.waitForEvent('window'), page.keyboard.press('P')]);
  await presenter.waitForSelector('[data-step="2.1"]');
  const ended = once(child, 'exit');
  // The window may close before the key is released, which makes the press fail. The exit status shows that it worked.
  await page.keyboard.press('Escape').catch(() => {});
  expect((await ended)[0]).toBe(0);
});

// The packaged app's fuses keep Playwright out of its main process, so this test drives only the page.
test.skipIf(!packaged)('the packaged app plays a show', async () => {
  const profile = writeFolder();
  const flags = [...SANDBOX, '--remote-debugging-port=0', `--user-data-dir=${profile}`];
  const child = spawn(resolve(packaged), [...flags, show(), ...WINDOW], { env: await environment(), stdio: 'inherit' });
  onTestFinished(() => void child.kill());
  const port = () => readFileSync(join(profile, 'DevToolsActivePort'), 'utf8').split('\n')[0];
  await expect.poll(port).toMatch(/^\d+$/);
  const browser = await chromium.connectOverCDP(`http://127.0.0.1:${port()}`);
  const page = () => browser.contexts().flatMap((context) => context.pages())[0];
  await expect.poll(page).toBeDefined();
  await stepsThrough(page());
});
