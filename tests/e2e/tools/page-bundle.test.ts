import { readFileSync, statSync } from 'node:fs';
import { basename } from 'node:path';
import { encode } from 'jpeg-js';
import { expect, test } from 'vitest';
import { isNear, playShow, writeShow } from '../../support/index.ts';

const built = (path) => new URL(`../../../dist/page/${path}`, import.meta.url);

/** A show of text and JPEGs must not start later as formats are added, so this number must not grow. */
const MAX_SCRIPT_BYTES = 670_000;

test('a show of text and JPEGs stays within its budget of script', async () => {
  const { data } = encode({ width: 16, height: 16, data: Buffer.alloc(1024, Buffer.from([255, 0, 0, 255])) }, 95);
  const show = writeShow('<slide><title>Title</title><layer><image>red.jpg</image></layer></slide>', {
    'red.jpg': data,
  });
  const requested = new Set();
  const { colorAt } = await playShow(show, {
    beforeLoad: (page) => page.on('request', (request) => requested.add(basename(request.url()))),
  });
  await expect.poll(async () => isNear(await colorAt(), [255, 0, 0])).toBe(true);
  const scripts = [...requested].filter((name) => /\.(js|wasm)$/.test(name));
  expect(scripts).toContainEqual(expect.stringMatching(/^decoder-worker/));
  const bytes = scripts.reduce((sum, name) => sum + statSync(built(`assets/${name}`)).size, 0);
  expect(bytes, scripts.join(' ')).toBeLessThanOrEqual(MAX_SCRIPT_BYTES);
});

test("the page's licences include those of the libraries that only its workers use", () => {
  const sections = readFileSync(built('LICENSES.md'), 'utf8').split(/^## (?=\S+ - \d)/m);
  const textOf = (name) => sections.find((section) => section.startsWith(`${name} - `));
  expect(textOf('three')).toContain('Permission is hereby granted');
  expect(textOf('earcut')).toContain('Permission to use');
  expect(textOf('occt-import-js')).toContain('LESSER GENERAL PUBLIC LICENSE');
});

test("the page's licences include those of its fonts", () => {
  const licences = readFileSync(built('LICENSES.md'), 'utf8');
  for (const font of ['inter', 'source-serif-4', 'jetbrains-mono', 'noto-sans-sc'])
    expect(licences).toContain(`/${font} - `);
});
