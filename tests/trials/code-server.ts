/** Starts code-server with the built extension, and drives it in Chromium as a user does. */
import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { dirname, join } from 'node:path';
import { createInterface } from 'node:readline';
import type { Page } from 'playwright-core';
import { expect, onTestFinished } from 'vitest';
import { newPage, Pixels, PROJECT, writeFolder } from '../support/index.ts';
import { browserProcessesIn, signalIfAlive } from '../support/processes.ts';
import { editorProgram, ownEnvironment } from './programs.ts';

const SETTINGS = {
  'telemetry.telemetryLevel': 'off',
  'update.mode': 'none',
  'extensions.autoCheckUpdates': false,
  'extensions.autoUpdate': false,
  'workbench.enableExperiments': false,
  'workbench.startupEditor': 'none',
  'workbench.colorTheme': 'Default Dark Modern',
  'workbench.secondarySideBar.defaultVisibility': 'hidden',
  'chat.disableAIFeatures': true,
  'git.enabled': false,
  'files.autoSave': 'off',
  'editor.minimap.enabled': false,
  'security.workspace.trust.startupPrompt': 'never',
};

async function startCodeServer(moreFlags: string[]) {
  const program = editorProgram('code-server', 'CODE_SERVER');
  // An empty gallery switches the marketplace off. conda-forge's code-server needs the Node that lies beside it.
  const env = { ...ownEnvironment(dirname(program)), EXTENSIONS_GALLERY: '{}' };
  const data = writeFolder({ 'User/settings.json': JSON.stringify(SETTINGS) });
  const flags = ['--user-data-dir', data, '--extensions-dir', join(data, 'extensions')];
  flags.push('--disable-telemetry', '--disable-update-check', '--disable-proxy');
  execFileSync(program, [...flags, '--install-extension', `${PROJECT}release/p3d.vsix`], { env });
  const child = spawn(program, [...flags, '--bind-addr', '127.0.0.1:0', '--auth', 'none', ...moreFlags], {
    env,
    detached: true,
    stdio: ['ignore', 'pipe', 'ignore'],
  });
  const closed = once(child, 'close');
  const browsers = () => browserProcessesIn(env.TMPDIR);
  onTestFinished(async () => {
    signalIfAlive(-child.pid, 'SIGTERM');
    await closed;
    await expect.poll(browsers).toEqual([]);
  });
  const address = await new Promise<string>((resolve, reject) => {
    createInterface(child.stdout).on('line', (line) => {
      const [, found] = /listening on (http:\S+)/.exec(line) ?? [];
      if (found) resolve(found);
    });
    void closed.then(() => reject(new Error('code-server ended before it listened')));
  });
  return { address, browsers };
}

function previewIn(page: Page) {
  const frame = page.frameLocator('iframe.webview').frameLocator('#active-frame');
  const picture = frame.locator('#picture');
  return {
    frame,
    label: () => frame.locator('#label').textContent(),
    source: () => picture.getAttribute('src'),
    async color() {
      const source = await picture.getAttribute('src');
      return source && new Pixels(Buffer.from(source.split(',')[1], 'base64')).center;
    },
  };
}

export async function openWorkbench(folder: string, { trusted = true } = {}) {
  const { address, browsers } = await startCodeServer(trusted ? ['--disable-workspace-trust'] : []);
  const page = await newPage({ width: 1400, height: 800 });
  page.setDefaultTimeout(60_000);
  await page.context().route(
    ({ hostname }) => hostname !== '127.0.0.1',
    (route) => route.abort(),
  );
  const screenshot = (name: string) => page.screenshot({ path: `${PROJECT}release/trials/${name}.png` });
  onTestFinished(async ({ task }) => void (task.result?.state === 'fail' && (await screenshot('failure'))));
  await page.goto(`${address}?folder=${encodeURIComponent(folder)}`);
  await page.locator('.explorer-item').first().waitFor();

  async function pick(typed: string, row: string) {
    await page.keyboard.press('F1');
    await page.locator('.quick-input-box input').fill(typed);
    await page.locator('.quick-input-list .monaco-list-row', { hasText: row }).first().click();
  }
  const editor = page.locator('.editor-instance .monaco-editor').first();
  return {
    page,
    editor,
    browsers,
    screenshot,
    preview: previewIn(page),
    command: (title: string) => pick(`>${title}`, title),
    goTo: (line: number, column = 1) => pick(`:${line}:${column}`, `line ${line}`),
    async open(name: string) {
      await pick(name, name);
      await page.locator(`.monaco-editor[data-uri$="${name}"].focused`).waitFor();
    },
    status: async (id: string) => (await page.locator(`[id="status.${id}"]`).innerText()).replace(/\s+/g, ' ').trim(),
    /** Returns the visible text, with single spaces. The editor keeps its lines in no order, and places them by style. */
    text: () =>
      editor.locator('.view-line').evaluateAll((lines) =>
        lines
          .sort((a, b) => a.offsetTop - b.offsetTop)
          .map((line) => line.textContent)
          .join(' ')
          .replace(/\s+/g, ' '),
      ),
    notice: (text: string) => page.locator('.notification-list-item', { hasText: text }),
    suggestion: (text: string) => page.locator('.suggest-widget .monaco-list-row', { hasText: text }).first(),
    /** Returns the colour in which the first piece of text that holds these words is drawn. */
    colorOf: (words: string) =>
      editor
        .locator('.view-line span span', { hasText: words })
        .first()
        .evaluate((span) => getComputedStyle(span).color),
  };
}
