import { spawnSync } from 'node:child_process';
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { languageFiles } from '../../schema/generate/files.ts';
import { readShow } from '../../schema/index.ts';
import { TAGS } from '../../schema/language/tags.ts';
import { PROJECT } from '../support/cli.ts';

const xmllint = (file, input) =>
  spawnSync('xmllint', ['--noout', '--nonet', '--schema', join(PROJECT, 'schema/p3d.xsd'), file], {
    input,
    encoding: 'utf8',
  });
const inLayer = (xml) => `<presentation><slide><layer>${xml}</layer></slide></presentation>`;
const INVALID_STATUS = 3;

test.each(Object.entries(languageFiles()).map(([path, text]) => ({ path, text })))(
  '$path is made from the table as it is now',
  ({ path, text }) => {
    const isCurrent = readFileSync(join(PROJECT, path), 'utf8').replaceAll('\r\n', '\n') === text;
    expect(isCurrent, `${path} is stale. Run: npm run generate:language`).toBe(true);
  },
);

test('both files tell of every tag and attribute', () => {
  for (const text of ['schema/p3d.xsd', 'docs/language.md'].map((path) => languageFiles()[path])) {
    const plain = text.replaceAll('&quot;', '"').replaceAll('&lt;', '<').replaceAll('\\', '');
    const docs = Object.values(TAGS).flatMap((tag) => [tag, ...Object.values(tag.attributes)].map(({ doc }) => doc));
    expect(docs.filter((doc) => !plain.includes(doc))).toEqual([]);
  }
});

test('xmllint accepts every example show', () => {
  const shows = readdirSync(join(PROJECT, 'presentations'), { recursive: true }).filter((name) => /\.p3d$/.test(name));
  expect(shows).toContain('tour.p3d');
  for (const show of shows) {
    const { status, stderr } = xmllint(join(PROJECT, 'presentations', show));
    expect(status, stderr).toBe(0);
  }
});

test('xmllint accepts keywords in any case, commas, empty values and what is not played', () => {
  const { status, stderr } = xmllint(
    '-',
    inLayer(`<image hud="ON" position="0.3, .5" scale="1e-1" fade="0 0 1 1" rotate="">a.png</image><duration/>
      <bullet color="Red" alignment="center_baseline" position="center">A</bullet><newline> </newline>
      <browser any="thing">a<b/></browser><volume alpha="$a" region="0 0 0 1 $b 1">a<hull>b</hull></volume><key>Page Up</key><key> </key><model>sphere</model>`),
  );
  expect(status, stderr).toBe(0);
});

test.each([
  ['an unknown tag', inLayer('<imge>a.png</imge>')],
  ['a misplaced tag', inLayer('<slide/>')],
  ['an unknown attribute', inLayer('<image postion="0 0">a.png</image>')],
  ['a wrong keyword', inLayer('<image hud="yes">a.png</image>')],
  ['too few numbers', inLayer('<image rotate="90 0 1">a.png</image>')],
  ['a word for a number', inLayer('<duration>long</duration>')],
  ['a fraction for a whole number', inLayer('<jump slide="1.5"/>')],
  ['a missing attribute', inLayer('<key_to_jump slide="1"/>')],
  ['stray text', inLayer('<newline>A</newline>')],
  ['another root', '<slide/>'],
])('xmllint rejects %s', (_, xml) => {
  expect(xmllint('-', xml).status).toBe(INVALID_STATUS);
});

test('the reader says nothing of the ways to tie a show to the schema', () => {
  const xml = `<?xml version="1.0"?><?xml-model href="p3d.xsd"?>
    <presentation xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance" xsi:noNamespaceSchemaLocation="p3d.xsd"
      xsi:schemaLocation="a b"><slide/></presentation>`;
  expect(readShow(new TextEncoder().encode(xml)).diagnostics).toEqual([]);
});
