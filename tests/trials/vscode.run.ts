import { cpSync, existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { median } from '../bench/support.ts';
import { BLUE, GREEN, makePng, PROJECT, RED, writeFolder, YELLOW } from '../support/index.ts';
import { openWorkbench } from './code-server.ts';
import { installP3d } from './programs.ts';

const SHOW = `<presentation>
  <slide><notes>Say hello.</notes>
    <layer><image>red.png</image></layer>
    <layer><image>green.png</image></layer>
  </slide>
  <slide>
    <layer><image>blue.png</image></layer>
  </slide>

</presentation>
`;

const COLORS = `<presentation theme="dark">
  <!-- A remark -->
  <slide><layer>
    <text reveal="items">
      # Heading
      Plain words cost $5 and $6.
      - The **near side** and *far side*, where $r \\ll d$

      | Name | Period |
      |------|-------:|
      | $M_2$ | 12.42 |
    </text>
    <text><![CDATA[
      $$a = \\frac{GM}{(d-r)^2}$$

      \`\`\`python {2}
      def level(t):
          return sum(a * cos(t) for a in parts if a < 1)  """Never closed
      \`\`\`
    ]]></text>
    <graph>digraph { rankdir=LR; Gauge -> "Harmonic fit" }</graph>
  </layer></slide>
</presentation>`;

/** These are the colours of VS Code's default dark theme. */
const [PLAIN, TAG, ATTRIBUTE, STRING, COMMENT, FUNCTION, CONTROL] = [
  [204, 204, 204],
  [86, 156, 214],
  [156, 220, 254],
  [206, 145, 120],
  [106, 153, 85],
  [220, 220, 170],
  [197, 134, 192],
].map((color) => `rgb(${color.join(', ')})`);

function writeWorkspace(files = {}) {
  const pictures = { 'red.png': makePng(RED), 'green.png': makePng(GREEN), 'blue.png': makePng(BLUE) };
  const folder = writeFolder({ 'show.p3d': SHOW, ...pictures, ...files });
  installP3d(join(folder, 'node_modules/.bin'));
  return folder;
}

test('diagnostics, completion, snippets, and which files are served', async () => {
  const { page, editor, text, open, goTo, status, suggestion, command, screenshot, preview } = await openWorkbench(
    writeWorkspace({
      'old.xml': '<?xml version="1.0"?>\n<presentation><slide><layer><bulet/></layer></slide></presentation>',
      'other.xml': '<project/>',
      'README.md': '# Words\n\n![A picture](missing.png)\n',
    }),
  );
  await open('show.p3d');
  await goTo(3, 18);
  await page.keyboard.type(' scael="2"');
  await expect.poll(() => status('problems')).toBe('0 1');
  await editor.locator('.squiggly-warning').waitFor();
  await page.keyboard.type(' path_loop');
  await suggestion('path_loop_mode').click();
  await page.keyboard.press('Control+Space');
  await suggestion('SWING').waitFor();
  await screenshot('completion');
  await suggestion('SWING').click();
  await expect.poll(text).toContain('<image scael="2" path_loop_mode="SWING">');

  // A snippet is offered whether or not its tag's bracket has been typed.
  await goTo(9);
  await page.keyboard.type('  <slide-l');
  await suggestion('<slide-layout').click();
  await suggestion('grid').click();
  await page.keyboard.press('Tab');
  await page.keyboard.type('formu');
  await suggestion('<formula').waitFor();
  await screenshot('snippet');
  await suggestion('<formula').click();
  await expect.poll(text).toContain('$$E = mc^2$$');
  expect(await text()).toContain(' <slide layout="grid"> ');
  // In prose, Enter must start a line, and not take a suggestion.
  await goTo(2, 27);
  await page.keyboard.type(' tab', { delay: 200 });
  await page.keyboard.press('Enter');
  await expect.poll(text).toContain('Say hello. tab </notes>');
  await command('File: Revert File');
  await expect.poll(() => status('problems')).toBe('0 0');

  await open('README.md');
  await open('other.xml');
  await expect.poll(() => status('editor.mode')).toBe('XML');
  await open('old.xml');
  await expect.poll(() => status('editor.mode')).toBe('P3D');
  await expect.poll(() => status('problems')).toBe('0 1');
  await open('README.md');
  await command('P3D: Open Show Preview to the Side');
  await expect.poll(() => status('problems')).not.toBe('0 1');
  await page.getByRole('button', { name: 'Play Show' }).waitFor();
  await expect.poll(preview.label).not.toBe('Starting…');
});

test('the preview follows the cursor, typing and files, and the show plays', async () => {
  const folder = writeWorkspace();
  const { page, open, goTo, status, command, preview, browsers, screenshot, notice } = await openWorkbench(folder);
  await open('show.p3d');
  await page.getByRole('button', { name: 'Open Show Preview to the Side' }).click();
  await expect.poll(preview.color).toEqual(RED);
  expect(await preview.frame.locator('#notes').textContent()).toBe('Say hello.');
  await goTo(7);
  await expect.poll(preview.color).toEqual(BLUE);
  expect(await preview.label()).toBe('Step 2.1');

  await preview.frame.getByRole('button', { name: 'Previous' }).click();
  await expect.poll(preview.color).toEqual(GREEN);
  await page.keyboard.press('ArrowLeft');
  await expect.poll(preview.label).toBe('Step 1.1');
  await command('P3D: Next Step');
  await expect.poll(preview.label).toBe('Step 1.2');

  await command('View: Focus First Editor Group');
  await expect.poll(() => status('editor.selection')).toBe('Ln 4, Col 5');
  await goTo(4, 19);
  for (const _ of 'green') await page.keyboard.press('Delete');
  await page.keyboard.type('blue');
  await expect.poll(preview.color).toEqual(BLUE);
  expect(readFileSync(join(folder, 'show.p3d'), 'utf8')).toBe(SHOW);
  writeFileSync(join(folder, 'blue.png'), makePng(YELLOW));
  await expect.poll(preview.color).toEqual(YELLOW);

  await page.keyboard.press('End');
  await page.keyboard.type('<');
  await preview.frame.getByRole('button', { name: 'Line 4' }).waitFor();
  expect(await preview.color()).toEqual(YELLOW);
  await screenshot('broken');
  await page.keyboard.press('Backspace');
  await preview.frame.locator('#problem').waitFor({ state: 'hidden' });

  await command('P3D: Restart Language Server');
  await goTo(3);
  await expect.poll(preview.color).toEqual(RED);
  expect(browsers()).not.toEqual([]);
  await page.locator('.tab', { hasText: 'Preview show.p3d' }).click({ button: 'middle' });
  await expect.poll(browsers).toEqual([]);

  await command('P3D: Play Show');
  await notice('The player cannot open a window here').getByRole('button', { name: 'Stop' }).click();
  expect(readFileSync(join(folder, 'show.p3d'), 'utf8')).not.toContain('green');
});

test('without trust it colours but runs nothing, and without p3d it says what to do', async () => {
  const folder = writeFolder({ 'colors.p3d': COLORS, '.vscode/settings.json': '{ "p3d.path": "tools/p3d" }' });
  const program = join(installP3d(join(folder, 'tools')), 'p3d');
  writeFileSync(program, `#!/bin/sh\ntouch "${folder}/started"\nexit 1\n`);
  const { page, open, command, colorOf, notice, screenshot } = await openWorkbench(folder, { trusted: false });
  await open('colors.p3d');
  const expected = {
    presentation: TAG,
    reveal: ATTRIBUTE,
    items: STRING,
    remark: COMMENT,
    Heading: TAG,
    Plain: PLAIN,
    near: TAG,
    '\\frac': FUNCTION,
    return: CONTROL,
    digraph: TAG,
    rankdir: ATTRIBUTE,
  };
  for (const [words, color] of Object.entries(expected))
    await expect.poll(() => colorOf(words), { message: words }).toBe(color);
  await screenshot('colors');

  await command('P3D: Open Show Preview to the Side');
  await notice('needs a trusted workspace').waitFor();
  expect(existsSync(join(folder, 'started'))).toBe(false);
  await notice('needs a trusted workspace').getByRole('button', { name: 'Manage Workspace Trust' }).click();
  await page
    .getByRole('button', { name: /^Trust\b/ })
    .first()
    .click();
  await notice('did not start').waitFor();
  expect(existsSync(join(folder, 'started'))).toBe(true);
  writeFileSync(join(folder, '.vscode/settings.json'), '{}');
  await notice('Cannot find the p3d program').waitFor();
  await screenshot('no-program');
});

test('how soon the preview of the tour follows', async () => {
  const folder = writeWorkspace();
  cpSync(`${PROJECT}presentations`, folder, { recursive: true });
  const lines = readFileSync(join(folder, 'tour.p3d'), 'utf8').split('\n');
  const { page, open, goTo, command, preview, screenshot } = await openWorkbench(folder);
  await open('tour.p3d');
  await command('View: Toggle Primary Side Bar Visibility');
  async function milliseconds(act) {
    const [before, start] = [await preview.source(), performance.now()];
    await act();
    await preview.frame.locator('#picture').evaluate(
      (picture, old) =>
        new Promise((resolve) => {
          const look = () => picture.src !== old && resolve();
          picture.addEventListener('load', look);
          look();
        }),
      before,
    );
    return Math.round(performance.now() - start);
  }
  const start = performance.now();
  await page.getByRole('button', { name: 'Open Show Preview to the Side' }).click();
  await expect.poll(preview.source).not.toBeNull();
  const first = Math.round(performance.now() - start);
  await page.mouse.move(1000, 700);

  const line = lines.findIndex((each) => each.includes('to take the tour'));
  await goTo(line + 1, lines[line].indexOf('</text>') + 1);
  const typing = [];
  for (const key of 'abcdefghijk') typing.push(await milliseconds(() => page.keyboard.press(key)));
  await milliseconds(() => command('File: Revert File'));
  await goTo(1);
  await screenshot('preview');
  const stepping = [];
  await preview.frame.locator('#label').click();
  for (let count = 0; count < 9; count++) stepping.push(await milliseconds(() => page.keyboard.press('ArrowRight')));
  console.log('Milliseconds:', { first, typing: median(typing), stepping: median(stepping) });
});
