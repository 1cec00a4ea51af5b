import { chmodSync, existsSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { newUser, textIn } from '../../host/show/run/support.ts';
import { newPage, playShow, runCli, startCli, writeFolder, writeShow } from '../../support/index.ts';

const keyRuns = (key, text) => `<key_to_run key="${key}">${text}</key_to_run>`;

describe.skipIf(process.platform === 'win32')('commands', () => {
  it('wait for an agreement that neither a clicker nor the show can give', async () => {
    const hidden = 'echo "&lt;b>\u202e&lt;/b>"; exit 7';
    const showOf = (word) => `<presentation><slide><layer>${keyRuns('x', `echo ${word} >> out`)}${keyRuns('y', hidden)}
      <key>x</key><key>Enter</key><key>0xFF09</key><key>Enter</key><key>Space</key></layer><layer/></slide></presentation>`;
    const show = writeShow(showOf('a'));
    const { environment, record } = newUser();
    const { page, host, hasQuit, pageErrors } = await playShow(show, { environment, width: 640, height: 400 });
    const dialog = page.getByRole('alertdialog');
    const allow = dialog.getByRole('button', { name: 'Allow', disabled: false });
    // The dialog is found by its class here. It loses its role as soon as it closes, but takes all keys for one more
    // frame.
    const dialogGone = () => page.locator('dialog.trust').waitFor({ state: 'detached' });
    const out = () => textIn(dirname(show), 'out');
    let readings = 0;
    const askAnew = async (word) => {
      // Each reading has a name of its own, so that the window's title tells when the page has opened it.
      const name = `Reading ${++readings}`;
      writeFileSync(show, showOf(word).replace('<slide>', `<name>${name}</name><slide>`));
      await host.reload();
      await expect.poll(() => page.title()).toBe(name);
      await page.keyboard.press('x');
      await allow.waitFor();
    };

    await allow.waitFor();
    expect(await dialog.locator('li code').allTextContents()).toEqual([
      'echo a >> out',
      'echo "<b>U+202E</b>"; exit 7',
    ]);
    for (const key of ['PageDown', 'F5', '.', 'n', 'Shift+Tab', 'Enter', 'Space', 'PageUp'])
      await page.keyboard.press(key);
    expect(await allow.evaluate((button) => button === document.activeElement)).toBe(true);
    await page.keyboard.press('Escape');
    await dialogGone();
    await page.keyboard.press('x');
    await page.getByText('The commands of this show are not run').waitFor();
    expect(await page.locator('#stage').getAttribute('data-step')).toBe('1.1');

    await askAnew('a');
    await page.keyboard.press('Enter');
    await dialogGone();
    expect([out(), existsSync(record), hasQuit()]).toEqual([null, false, false]);

    await askAnew('a');
    await allow.click();
    await expect.poll(out).toBe('a\n');
    await page.keyboard.press('y');
    await page.getByText('ended with status 7').waitFor();

    await askAnew('b');
    expect(out()).toBe('a\n');
    await page.keyboard.press('Control+Enter');
    await expect.poll(out).toBe('a\nb\n');
    expect(pageErrors).toEqual([]);
  });

  it('run under --allow-run, find this player as present3D, and outlive the show that quits', async () => {
    const wait = 'while [ ! -e go ] &amp;&amp; [ -e show.p3d ]; do /bin/sleep 0.02; done';
    const show = writeShow(
      `<slide><layer><run>${wait}; echo still; echo here; present3D --version > out &amp;</run><exit/></layer></slide>`,
    );
    const env = { ...newUser().environment, PATH: writeFolder() };
    const { output, ended } = startCli([show, '--allow-run'], { env });
    await expect.poll(() => output.stdout).toContain('http://');
    await (await newPage()).goto(/http:\S+/.exec(output.stdout)[0]);
    expect((await ended).status).toBe(0);
    writeFileSync(join(dirname(show), 'go'), '');
    await expect.poll(() => textIn(dirname(show), 'out')).toBe((await runCli(['--version'])).stdout);
  });

  it('are not run by render, and no <env> picks its browser', async () => {
    const folder = writeFolder({ browser: '#!/bin/sh\necho > "$0.ran"\n' });
    chmodSync(join(folder, 'browser'), 0o755);
    const show = writeShow(
      `<env>P3D_BROWSER=${folder}/browser</env><slide><layer><run>echo > out</run></layer></slide>`,
    );
    const { environment } = newUser();
    const { status } = await runCli(['render', show, '--size', '32x32', '--out', folder], { env: environment });
    expect([status, textIn(dirname(show), 'out'), textIn(folder, 'browser.ran')]).toEqual([0, null, null]);
  });
});
