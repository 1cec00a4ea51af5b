import { once } from 'node:events';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { parseRange } from '../../../player/host/show/server/send.ts';
import { writeShow } from '../../support/shows.ts';
import { connect, get, picturesShow, serve } from '../client.ts';

async function served() {
  const files = { 'a.mp4': '0123456789', 'b.svg': '<svg><script/></svg>', 'c.png': '<html>', 'empty.png': '' };
  const host = await serve(writeShow(picturesShow(Object.keys(files)), files));
  return { ...host, urlOf: async (name) => (await host.find(name)).answer.url };
}

describe('the guards', () => {
  test('the page is at a loopback address with a new secret each run', async () => {
    const [first, second] = [await served(), await served()];
    expect(first.host.url).toMatch(/^http:\/\/127\.0\.0\.1:\d+\/[0-9a-f]{32}\/$/);
    expect(first.pathname).not.toBe(second.pathname);
    expect(await first.fetchPath('')).toMatchObject({ status: 200, body: 'the page' });
    expect((await get(first.origin, first.pathname.slice(0, -1))).headers.location).toBe(first.pathname);
  });

  test('a request without the secret is refused', async () => {
    const { origin, pathname, urlOf } = await served();
    const wrong = `/${'0'.repeat(32)}/`;
    for (const path of [
      '/',
      '/index.html',
      wrong,
      `/${await urlOf('a.mp4')}`,
      `${pathname.slice(0, -2)}/`,
      `/x${pathname}`,
    ]) {
      expect(await get(origin, path), path).toMatchObject({ status: 403, body: 'Forbidden\n' });
    }
    await expect(connect(origin + wrong)).rejects.toThrow('403');
  });

  test('a request from another origin, or for another host name, is refused', async () => {
    const { host, origin, fetchPath, urlOf } = await served();
    const file = await urlOf('a.mp4');
    expect((await fetchPath(file, { origin })).status).toBe(200);
    for (const headers of [
      { origin: 'http://other.test' },
      { origin: 'null' },
      { origin: `${origin}0` },
      { origin, host: `other.test:${new URL(origin).port}` },
    ]) {
      expect((await fetchPath('', headers)).status).toBe(403);
      expect((await fetchPath(file, headers)).status).toBe(403);
      await expect(connect(host.url, headers)).rejects.toThrow('403');
    }
    await expect(connect(host.url, {})).rejects.toThrow('403');
  });

  test('no path leads out of the page, or to a show file by its name', async () => {
    const { fetchPath } = await served();
    for (const path of [
      '../outside.txt',
      '%2e%2e/outside.txt',
      'assets/..%2f../outside.txt',
      '..\\outside.txt',
      'assets',
      'files/a.mp4',
      'a.mp4',
      '%',
    ]) {
      expect((await fetchPath(path)).status, path).toBe(404);
    }
    expect((await fetchPath('', {}, 'POST')).status).toBe(405);
  });

  test('the page may run only its own scripts', async () => {
    const { fetchPath } = await served();
    const policy = (await fetchPath('')).headers['content-security-policy'];
    expect(policy).toContain("default-src 'none'; script-src 'self' 'wasm-unsafe-eval';");
    expect(policy).not.toMatch(/'unsafe|\*|https?:/);
    expect((await fetchPath('assets/a.js')).headers['content-type']).toContain('text/javascript');
  });

  test("a show's file is never a page or a script", async () => {
    const { fetchPath, urlOf } = await served();
    for (const [name, type] of [
      ['b.svg', 'image/svg+xml'],
      ['c.png', 'image/png'],
    ]) {
      expect((await fetchPath(await urlOf(name))).headers).toMatchObject({
        'content-type': type,
        'x-content-type-options': 'nosniff',
        'cross-origin-resource-policy': 'same-origin',
        'content-security-policy': expect.stringMatching(/^sandbox; default-src 'none'/),
      });
    }
  });
});

describe('byte ranges', () => {
  test.each([
    ['bytes=2-4', 206, '234', 'bytes 2-4/10'],
    ['bytes=7-', 206, '789', 'bytes 7-9/10'],
    ['bytes=-2', 206, '89', 'bytes 8-9/10'],
    ['bytes=8-99', 206, '89', 'bytes 8-9/10'],
    ['bytes=10-', 416, 'Range Not Satisfiable\n', 'bytes */10'],
    ['bytes=4-2', 200, '0123456789', undefined],
    ['lines=1-2', 200, '0123456789', undefined],
  ])('%s', async (range, status, body, contentRange) => {
    const { fetchPath, urlOf } = await served();
    const response = await fetchPath(await urlOf('a.mp4'), { range });
    expect([response.status, response.body, response.headers['content-range']]).toEqual([status, body, contentRange]);
  });

  test('HEAD and an empty file give no body', async () => {
    const { fetchPath, urlOf } = await served();
    expect(await fetchPath(await urlOf('a.mp4'), {}, 'HEAD')).toMatchObject({
      body: '',
      headers: { 'content-length': '10' },
    });
    expect(await fetchPath(await urlOf('empty.png'))).toMatchObject({ status: 200, body: '' });
  });

  test('a range always lies within the file', () => {
    const end = fc.option(fc.nat(30), { nil: '' });
    const within = (first, last, size) => {
      const range = parseRange(`bytes=${first}-${last}`, size);
      return !range || range === 'beyond' || (range.start >= 0 && range.start <= range.end && range.end < size);
    };
    fc.assert(fc.property(end, end, fc.nat(20), within), { seed: 1, numRuns: 1000 });
  });
});

describe('messages', () => {
  test('a malformed request is refused, and the host goes on', async () => {
    const { ask } = await served();
    for (const [name, value] of [
      ['find', { name: 7 }],
      ['find', null],
      ['report', { code: 'x' }],
      ['constructor'],
      ['quit', 1],
    ]) {
      expect((await ask(name, value)).problem.code).toBe('bad-request');
    }
    expect((await ask('session')).answer.revision).toBe(1);
  });

  test.each([
    ['what is not a request', 'hello'],
    ['an over-size message', JSON.stringify({ id: 1, request: 'session', padding: 'x'.repeat(2 ** 20) })],
  ])('%s closes that socket only', async (_, text) => {
    const { host, socket } = await served();
    socket.send(text);
    await once(socket, 'close');
    expect((await (await connect(host.url)).ask('session')).answer.revision).toBe(1);
  });
});
