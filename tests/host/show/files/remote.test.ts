import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { createServer, request } from 'node:http';
import { createServer as createSecureServer } from 'node:https';
import { connect } from 'node:net';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { fetchRemote } from '../../../../player/host/show/files/remote/fetch.ts';
import { proxyFor } from '../../../../player/host/show/files/remote/proxy.ts';
import { withoutPasswords } from '../../../../schema/diagnostics/passwords.ts';
import { runCli } from '../../../support/cli.ts';
import { countingMovie, ffmpegFile } from '../../../support/movies.ts';
import { LOOPBACK, writeCertificate } from '../../../support/network.ts';
import { writeFolder, writeShow } from '../../../support/shows.ts';
import { picturesShow, serve, startSite } from '../../client.ts';

async function listening(server) {
  await once(server.listen(0, LOOPBACK), 'listening');
  onTestFinished(() => void server.close().closeAllConnections());
  return server.address().port;
}

describe('a password in an address', () => {
  const guarded = (answer) => (request, response) =>
    request.headers.authorization === `Basic ${Buffer.from('ann:p@ß word').toString('base64')}`
      ? answer(response)
      : response.writeHead(401).end();
  const withPassword = (origin) => origin.replace('//', '//ann:p%40%C3%9F%20word@');

  test("is sent to its own server, for a show's files too, and to no other", async () => {
    const other = await startSite({
      '/b.png': (request, response) => response.end(`${request.headers.authorization}`),
    });
    const { origin } = await startSite({
      '/old.p3d': guarded((response) => response.writeHead(301, { location: `${origin}/talk/show.p3d` }).end()),
      '/talk/show.p3d': guarded((response) => response.end(picturesShow(['a.png', 'b.png']))),
      '/talk/a.png': guarded((response) => response.end('picture')),
      '/talk/b.png': guarded((response) => response.writeHead(302, { location: `${other.origin}/b.png` }).end()),
    });
    const { read } = await serve(`${withPassword(origin)}/old.p3d`);
    expect([await read('a.png'), await read('b.png')]).toEqual(['picture', 'undefined']);
  });

  test('is in nothing that is printed', async () => {
    const { origin } = await startSite({ '/show.p3d': picturesShow(['gone.png']) });
    const secret = origin.replace('//', '//ann:SECRET@');
    const local = writeShow(picturesShow([`${secret}/gone.png`]));
    const lines = [
      ['check', local],
      ['check', '--json', `${secret}/show.p3d`],
      ['check', `${secret}/gone.p3d`],
      ['info', `${secret}/gone.p3d`],
    ];
    for (const { stdout, stderr } of await Promise.all(lines.map((line) => runCli(line)))) {
      expect(stdout + stderr).toContain('ann:***@');
      expect(stdout + stderr).not.toContain('SECRET');
    }
  });

  test.each([
    ['at http://a:b@c@host/x and https://TOKEN@host', 'at http://a:***@host/x and https://***@host'],
    ['http://host:8080/me@2x.png mqtt://p3d:KEY@host', 'http://host:8080/me@2x.png mqtt://p3d:KEY@host'],
  ])('is hidden in %s', (text, shown) => {
    expect(withoutPasswords(text)).toBe(shown);
  });
});

describe('a proxy', () => {
  /** This proxy takes every host name for loopback. `seen` lists what it was asked for. */
  async function startProxy() {
    const seen = [];
    const server = createServer((incoming, response) => {
      seen.push(`${incoming.url} ${incoming.headers['proxy-authorization']}`);
      const { port, pathname } = new URL(incoming.url);
      request({ host: LOOPBACK, port, path: pathname }, (answer) =>
        answer.pipe(response.writeHead(answer.statusCode)),
      ).end();
    }).on('connect', ({ url }, socket) => {
      seen.push(`CONNECT ${url}`);
      const onward = connect(url.split(':')[1], LOOPBACK, () => socket.write('HTTP/1.1 200 OK\r\n\r\n'));
      for (const each of [socket, onward]) each.on('error', () => {});
      socket.pipe(onward).pipe(socket);
    });
    return { seen, address: `${LOOPBACK}:${await listening(server)}` };
  }

  test('carries HTTP and HTTPS, with its own password, except to the hosts in NO_PROXY', async () => {
    const [proxy, { cert, key }] = [await startProxy(), writeCertificate(writeFolder(), 'site', 'secure.invalid')];
    const [plain, direct] = [await startSite({ '/a.png': 'a' }), await startSite({ '/c.png': 'c' })];
    const tls = { cert: readFileSync(cert), key: readFileSync(key) };
    const port = await listening(createSecureServer(tls, (_, response) => response.end('b')));
    const proxied = `${plain.origin.replace(LOOPBACK, 'plain.invalid')}/a.png`;
    const show = writeShow(picturesShow([proxied, `https://secure.invalid:${port}/b.png`, `${direct.origin}/c.png`]));
    const env = {
      ...{ http_proxy: undefined, https_proxy: undefined, no_proxy: undefined, NODE_EXTRA_CA_CERTS: cert },
      ...{
        HTTP_PROXY: `http://me:pw@${proxy.address}`,
        HTTPS_PROXY: proxy.address,
        NO_PROXY: `a.invalid, ${LOOPBACK}`,
      },
    };
    expect(await runCli(['check', show], { env })).toMatchObject({ status: 0 });
    expect(new Set(proxy.seen)).toEqual(
      new Set([`${proxied} Basic ${btoa('me:pw')}`, `CONNECT secure.invalid:${port}`]),
    );
    expect(direct.asked).toContain('/c.png');
  });

  test('that refuses is named in the message, without its password', async () => {
    const port = await listening(createServer((_, response) => response.writeHead(407).end()));
    const env = { http_proxy: `http://me:SECRET@${LOOPBACK}:${port}`, no_proxy: '' };
    const { stdout } = await runCli(['check', writeShow(picturesShow(['http://plain.invalid/a.png']))], { env });
    expect(stdout).toMatch(new RegExp(`(407|password).*the proxy ${LOOPBACK}:${port}`));
    expect(stdout).not.toContain('SECRET');
  });

  test("on another machine is not asked for this machine's own servers, and a malformed one is an error", () => {
    const chosen = (address, environment) => proxyFor(new URL(address), environment);
    expect(chosen('http://localhost:8000/', { HTTP_PROXY: 'proxy.invalid:3128' })).toBeNull();
    expect(chosen('http://a.invalid/', { HTTP_PROXY: 'b.invalid', http_proxy: 'c.invalid' })).toBe('http://c.invalid');
    expect(chosen('https://a.invalid/', { HTTP_PROXY: 'proxy.invalid' })).toBeNull();
    expect(() => chosen('https://a.invalid/', { HTTPS_PROXY: 'ftp://proxy.invalid' })).toThrow('HTTPS_PROXY is not');
  });
});

test.each([
  ['its content type', { 'content-type': 'application/pdf' }, 'x', 'pdf'],
  ['the name to save it as', { 'content-disposition': 'attachment; filename="My talk.PDF"' }, 'x', 'pdf'],
  ['its first bytes', { 'content-type': 'application/octet-stream' }, '%PDF-1.7', 'pdf'],
  ['an old content type', { 'content-type': 'video/x-msvideo' }, 'x', 'movie'],
  ['nothing, if it is a page', { 'content-type': 'text/html' }, '<html>', 'file-out-of-reach'],
])('a file at an address with no extension is known by %s', async (_, headers, body, medium) => {
  const { origin } = await startSite({ '/pdf/2301.123': (_, response) => response.writeHead(200, headers).end(body) });
  const { find } = await serve(writeShow(picturesShow([`${origin}/pdf/2301.123`])));
  const { answer, problem } = await find(`${origin}/pdf/2301.123`);
  expect(answer?.medium ?? problem.code).toBe(medium);
});

test('a body that stalls fails, but a reader may pause for as long as it likes', async () => {
  const responses = [];
  const { origin } = await startSite({ '/a': (_, response) => responses.push(response) && response.write('one') });
  const chunks = (await fetchRemote(`${origin}/a`)).body[Symbol.asyncIterator]();
  const [sending] = responses;
  const next = async () => String(Buffer.from((await chunks.next()).value));
  vi.useFakeTimers({ toFake: ['setTimeout', 'clearTimeout'] });
  onTestFinished(() => void vi.useRealTimers());
  expect(await next()).toBe('one');
  await vi.advanceTimersByTimeAsync(60_000);
  sending.write('two');
  expect(await next()).toBe('two');
  const stalled = expect(next()).rejects.toThrow('the server stopped sending for 20 seconds');
  await vi.advanceTimersByTimeAsync(20_000);
  await Promise.all([stalled, once(sending, 'close')]);
});

describe('a movie on a server without byte ranges', () => {
  /** The padding puts the movie's index, which is at its end, beyond what is read of such a file to identify it. */
  function movieWithLateIndex() {
    const movie = ffmpegFile('a.mp4', [...countingMovie(), '-pix_fmt', 'yuv420p']);
    const [index, padding] = [movie.lastIndexOf('moov') - 4, Buffer.alloc(9 * 2 ** 20)];
    padding.write('free', padding.writeUInt32BE(padding.length));
    return Buffer.concat([movie.subarray(0, index), padding, movie.subarray(index)]);
  }

  async function served(environment) {
    const movie = movieWithLateIndex();
    const { origin, asked } = await startSite({ '/a.mp4': (_, response) => response.end(movie) });
    const show = writeShow(`<slide><duration>movie</duration><layer><image>${origin}/a.mp4</image></layer></slide>`);
    const host = await serve(show, { environment: { XDG_CACHE_HOME: writeFolder(), ...environment }, onWork() {} });
    const { answer } = await host.ask('movie', { url: (await host.find(`${origin}/a.mp4`)).answer.url });
    return { ...host, movie: answer, asked };
  }

  test('is downloaded once, measured, and served with ranges', async () => {
    const { movie, fetchPath, session, asked, problems } = await served();
    expect([movie.seconds, Object.values(session.show.playing)[0][0].passSeconds, problems]).toEqual([6, 6, []]);
    const count = asked.length;
    expect(await fetchPath(movie.file.url, { range: 'bytes=4-7' })).toMatchObject({ status: 206, body: 'ftyp' });
    expect(asked).toHaveLength(count);
  });

  test('gets a warning if it is too large for the cache', async () => {
    const { problems } = await served({ P3D_MOVIE_CACHE_MB: '1' });
    expect(problems).toContainEqual(expect.objectContaining({ code: 'movie-unseekable' }));
  });
});
