import { once } from 'node:events';
import { rmSync } from 'node:fs';
import { createServer } from 'node:http';
import { dirname, join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { contentsOf } from '../../../player/host/check/contents/contents.ts';
import { openShow } from '../../../player/host/show/open-show.ts';
import { makePng, RED } from '../../support/pixels.ts';
import { writeShow } from '../../support/shows.ts';

const SVG = '<svg><image href="b.png"/></svg>';
const FILES = { 'art/a.svg': SVG, 'art/b.png': makePng(RED), 'f.ttf': '', 'a.mp4': '', 'a.obj': '', 'a.txt': '' };

async function opened(name) {
  const { fileAccess } = await openShow(writeShow(`<slide><layer><image>${name}</image></layer></slide>`, FILES));
  const file = await fileAccess.find(name);
  const outcome = (linked) =>
    fileAccess.findBeside(linked, file).then(
      () => 'found',
      ({ problem }) => problem.code,
    );
  return { fileAccess, file, outcome };
}

async function startServer() {
  const requests = [];
  const server = createServer(({ url }, response) => {
    requests.push(url);
    response.end(SVG);
  }).listen(0, '127.0.0.1');
  await once(server, 'listening');
  onTestFinished(() => void server.close().closeAllConnections());
  return { requests, base: `http://127.0.0.1:${server.address().port}` };
}

test('an SVG may name pictures and fonts, and nothing on the network', async () => {
  const [{ outcome }, { base, requests }] = [await opened('art/a.svg'), await startServer()];
  for (const name of ['b.png', '../f.ttf', 'C:/old/b.png']) expect(await outcome(name)).toBe('found');
  for (const name of ['a.mp4', 'a.obj', 'a.txt', `${base}/b.png`])
    expect(await outcome(name)).toBe('file-out-of-reach');
  expect(requests).toEqual([]);
  expect(await (await opened('art/b.png')).outcome('b.png')).toBe('file-out-of-reach');
});

test('an SVG from a server may name files only on that server', async () => {
  const [own, other] = [await startServer(), await startServer()];
  const { outcome } = await opened(`${own.base}/art/a.svg`);
  expect(await outcome('b.png')).toBe('found');
  expect(own.requests).toContain('/art/b.png');
  for (const name of [`${other.base}/b.png`, `${other.base.replace('http:', '')}/b.png`])
    expect(await outcome(name)).toBe('file-out-of-reach');
  expect(other.requests).toEqual([]);
});

test('a check notices that a linked picture has gone', async () => {
  const { file, fileAccess } = await opened('art/a.svg');
  expect((await contentsOf(file, 'picture', fileAccess)).problems).toEqual([]);
  rmSync(join(dirname(file.location), 'b.png'));
  expect((await contentsOf(file, 'picture', fileAccess)).problems).toMatchObject([{ code: 'svg-link' }]);
});
