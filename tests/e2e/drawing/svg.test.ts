import { once } from 'node:events';
import { readFileSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { dirname, join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { expect, onTestFinished, test } from 'vitest';
import { BLUE, GREEN, makePng, openStills, RED, runCli, writeShow } from '../../support/index.ts';
import { openInteractive } from '../../support/interactive.ts';

const svg = (body, more = '') => `<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 50 40" ${more}>${body}</svg>`;
const image = (name) => `<image href="${name}" width="50" height="40" preserveAspectRatio="none"/>`;
const slides = (...names) => names.map((name) => `<slide><layer><image>${name}</image></layer></slide>`).join('');
/** This is a TGA of one red pixel. Browsers do not know that format. */
const RED_TGA = Buffer.from([0, 0, 2, 0, 0, 0, 0, 0, 0, 0, 0, 0, 1, 0, 1, 0, 24, 0, 0, 0, 255]);

test('labels and linked pictures are drawn, whatever the desktop’s colour scheme', async () => {
  const label = '<div xmlns="http://www.w3.org/1999/xhtml" style="height:40px;background:light-dark(red,blue)"/>';
  const region = '<flowRegion><rect width="50" height="40"/></flowRegion>';
  const drawings = {
    'drawio.svg': svg(
      `<switch><foreignObject width="100%" height="100%">${label}</foreignObject><text>No</text></switch>`,
      'style="color-scheme: light dark"',
    ),
    'mermaid.svg': svg(
      `<foreignObject width="5" height="5"><p style="margin:0;width:50px;height:40px;background:red"><br></p></foreignObject>`,
      'aria-roledescription="flowchart-v2"',
    ),
    'inkscape.svg': svg(
      `<flowRoot fill="red" font-size="30">${region}<flowPara style="background:currentColor;height:40px">a</flowPara></flowRoot>`,
    ),
    'art/linked.svg': svg(image('red%20one.png')),
    'nested.svgz': gzipSync(svg(image('art/linked.svg'))),
    'converted.svg': svg(image('red.tga')),
  };
  const names = Object.keys(drawings);
  const show = writeShow(slides(...names), { ...drawings, 'art/red one.png': makePng(RED), 'red.tga': RED_TGA });
  const { still, problems } = await openStills(show, {
    beforeLoad: (page) => page.emulateMedia({ colorScheme: 'dark' }),
  });
  for (const [index, name] of names.entries()) expect((await still(`${index + 1}.1@0`)).center, name).toEqual(RED);
  expect(problems).toEqual([]);
});

test('no script runs and nothing is fetched, and the rest is drawn', async () => {
  const requests = [];
  const server = createServer(({ url }, response) => response.end(String(requests.push(url)))).listen(0, '127.0.0.1');
  await once(server, 'listening');
  onTestFinished(() => void server.close().closeAllConnections());
  const base = `http://127.0.0.1:${server.address().port}`;
  const body = `<style>@import url(${base}/a.css);</style><rect id="a" width="50" height="40" fill="lime"/>
    <script>document.getElementById('a').remove()</script>${image(`${base}/a.png`)}${image('cut.png')}
    <foreignObject width="1" height="1"><div><iframe src="${base}/a"/><img srcset="${base}/b.png"/></div></foreignObject>`;
  const show = writeShow(slides('a.svg'), { 'a.svg': svg(body), 'cut.png': makePng(RED).subarray(0, 40) });
  const { still, problems } = await openStills(show);
  expect((await still()).count(GREEN)).toBe(320 * 256);
  expect(problems.map(({ code }) => code)).toEqual([
    'svg-unsupported',
    'svg-unsupported',
    'svg-link',
    'svg-link',
    'svg-link',
  ]);
  expect(requests).toEqual([]);
});

test('a linked picture is shown again when it is saved', async () => {
  const show = writeShow(slides('a.svg'), { 'a.svg': svg(image('b.png')), 'b.png': makePng(RED) });
  const { pixels, pageErrors } = await openInteractive(show);
  const color = async () => (await pixels()).center;
  await expect.poll(color).toEqual(RED);
  writeFileSync(join(dirname(show), 'b.png'), makePng(BLUE));
  await expect.poll(color).toEqual(BLUE);
  expect(pageErrors).toEqual([]);
});

test('a site has the pictures that each SVG links, even in the last frame of a sequence', async () => {
  const frames = Array.from({ length: 20 }, (_, n) => [`frames/${n}.svg`, svg(n === 19 ? image('../last.png') : '')]);
  const show = writeShow(`${slides('a.svg')}<slide><layer><imagesequence>frames</imagesequence></layer></slide>`, {
    ...Object.fromEntries(frames),
    'a.svg': svg(image('b.png')),
    'b.png': makePng(RED),
    'last.png': makePng(BLUE),
  });
  const site = join(dirname(show), 'site');
  expect((await runCli(['export', show, '--out', site])).status).toBe(0);
  const [{ finds, frames: sequences }] = JSON.parse(readFileSync(join(site, 'show.json'), 'utf8')).shows;
  const linked = [`${finds['\na.svg'].url}\nb.png`, `${sequences.frames[19].url}\n../last.png`];
  expect(linked.map((key) => readFileSync(join(site, finds[key].url)))).toEqual([makePng(RED), makePng(BLUE)]);
});
