import { execFileSync } from 'node:child_process';
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { BLUE, GREEN, makePng, Pixels, RED, runCli, writeFolder, writeShow } from '../../support/index.ts';
import { openInteractive } from '../../support/interactive.ts';
import { BROWSERS, exported, visit } from '../../support/site.ts';

const TALK = `---
theme: look/house.xml
---
# Tides

<!-- a private note -->

- A [link](https://example.org/a?b=1&c=2) and $\\color{#00ff00}\\rule{3em}{1em}$ with $E=mc^2$ ज्वार

~~~python
def level(t): pass
~~~

~~~graph
digraph { /* a private comment */ Gauge [style=filled fillcolor=blue] }
~~~

![](a.png)
`;
const THEME = '<theme version="1" extends="dark"><footer>Oceanography</footer></theme>';
const writeTalk = () =>
  join(writeFolder({ 'talk.md': TALK, 'look/house.xml': THEME, 'a.png': makePng(RED) }), 'talk.md');

test('a PDF of a Markdown show has searchable words, code, formulas and labels, and a live link', async () => {
  const { out } = await exported(writeTalk(), 'talk.pdf', '--size', '640x360');
  const text = execFileSync('pdftotext', ['-raw', out, '-'], { encoding: 'utf8' });
  for (const words of ['Tides', 'A link and', 'E=mc2', 'def level(t): pass', 'ज्वार', 'Gauge', 'Oceanography'])
    expect(text).toContain(words);
  expect(execFileSync('pdfinfo', ['-url', out], { encoding: 'utf8' })).toContain('https://example.org/a?b=1&c=2');
});

test('a site plays it in every browser, with only the fonts that it uses and nothing private', async () => {
  const talk = writeTalk();
  const { out } = await exported(talk, 'site');
  expect(readFileSync(join(out, 'show.json'), 'utf8')).not.toMatch(/private|p3d-test-|house/);
  const fonts = readdirSync(join(out, 'assets')).filter((name) => /^(inter|noto|source|jetbrains).*woff/.test(name));
  expect(fonts.join()).toContain('noto-sans-devanagari-devanagari');
  expect(fonts.length).toBeLessThan(10);
  for (const browser of BROWSERS) {
    const { pixels, faults } = await visit(out, browser);
    await expect
      .poll(async () =>
        Math.min(
          ...[RED, GREEN, BLUE].map(
            (
              (shot) => (color) =>
                shot.count(color)
            )(await pixels()),
          ),
        ),
      )
      .toBeGreaterThan(20);
    expect(faults, browser).toEqual([]);
  }
});

test('a save of a theme or a Markdown file shows at once, and bad TeX in it is quoted from that file', async () => {
  const theme = (color) => `<theme version="1"><colors background="${color}"/></theme>`;
  const show = writeShow(
    '<presentation theme="t.xml"><slide><layer><text src="a.md"/></layer></slide></presentation>',
    { 't.xml': theme('RED'), 'a.md': 'One' },
  );
  const { page, pixels } = await openInteractive(show);
  await expect.poll(async () => (await pixels()).center).toEqual(RED);
  writeFileSync(join(show, '../t.xml'), theme('BLUE'));
  await expect.poll(async () => (await pixels()).center).toEqual(BLUE);
  writeFileSync(join(show, '../a.md'), 'Two\n\nand $\\nope$');
  await expect.poll(() => page.locator('.saved').textContent()).toMatch(/a\.md:3:6 .*and \$\\nope\$/s);
  await expect.poll(() => page.locator('main.spoken').textContent()).toContain('Two');
});

test('p3d render --settled draws a step once its fades have ended', async () => {
  const show = writeShow('<slide><layer><image fade="0 0 9 1">a.png</image></layer></slide>', {
    'a.png': makePng(RED),
  });
  const out = writeFolder();
  expect(await runCli(['render', show, '--settled', '--size', '64x48', '--out', out])).toMatchObject({ status: 0 });
  expect(new Pixels(readFileSync(join(out, '1.1@0.png'))).center).toEqual(RED);
});
