import { once } from 'node:events';
import { createServer, type IncomingHttpHeaders, type RequestListener, request } from 'node:http';
import type { AddressInfo } from 'node:net';
import { onTestFinished } from 'vitest';
import { WebSocket } from 'ws';
import type { HostOptions } from '../../player/host/show/host-options.ts';
import { startHost } from '../support/host.ts';
import { writeFolder } from '../support/shows.ts';

/** Makes an HTTP request. Unlike fetch, it sends the path and the Host header just as they are given. */
export function get(origin: string, path: string, headers: Record<string, string> = {}, method = 'GET') {
  return new Promise<{ status?: number; headers: IncomingHttpHeaders; body: string }>((resolve, reject) => {
    request(origin, { path, headers, method }, async (response) => {
      const body = Buffer.concat(await response.toArray()).toString();
      resolve({ status: response.statusCode, headers: response.headers, body });
    })
      .on('error', reject)
      .end();
  });
}

/** Connects to a host's socket as a page does. It rejects if the host refuses the connection. */
export async function connect(
  url: string,
  headers: Record<string, string> = { origin: new URL(url).origin },
  path = 'socket',
) {
  const socket = new WebSocket(`${url.replace('http', 'ws')}${path}`, { headers });
  const events = [];
  const waiting = new Map();
  socket.on('message', (data) => {
    const message = JSON.parse(String(data));
    if (message.event) events.push(message.event);
    else waiting.get(message.id)(message);
  });
  await once(socket, 'open');
  function ask(name: string, ask?: unknown) {
    const id = waiting.size + 1;
    socket.send(JSON.stringify({ id, request: name, ask }));
    return new Promise((resolve) => waiting.set(id, resolve));
  }
  return { socket, events, ask };
}

/** Starts a host with a stand-in for the page, and connects to it. */
export async function serve(show: string, options: HostOptions = {}) {
  const pageFolder = `${writeFolder({ 'page/index.html': 'the page', 'page/assets/a.js': '', 'outside.txt': 'private' })}/page`;
  const started = await startHost(show, { pageFolder, ...options });
  const client = await connect(started.host.url);
  const { origin, pathname } = new URL(started.host.url);
  const fetchPath = (path: string, headers?: Record<string, string>, method?: string) =>
    get(origin, pathname + path, headers, method);
  const find = (name: string, beside?: string) => client.ask('find', { name, beside });
  /** Returns the text of the file that a name leads to, or the code of the problem. */
  async function read(name: string, beside?: string) {
    const { answer, problem } = await find(name, beside);
    return problem?.code ?? (await fetchPath(answer.url)).body;
  }
  return { ...started, ...client, origin, pathname, fetchPath, find, read };
}

export function picturesShow(names: string[], head = ''): string {
  return `<presentation>${head}<slide><layer>${names.map((name) => `<image>${name}</image>`).join('')}</layer></slide></presentation>`;
}

/**
 * Starts a web server on loopback that serves these paths. A path that ends in `?*` takes any query.
 * `asked` lists the paths that were requested.
 */
export async function startSite(routes: Record<string, string | RequestListener>) {
  const asked: string[] = [];
  const server = createServer((incoming, response) => {
    asked.push(incoming.url);
    const route = routes[incoming.url] ?? routes[incoming.url.replace(/\?.*/, '?*')];
    if (typeof route === 'function') route(incoming, response);
    else response.writeHead(route === undefined ? 404 : 200).end(route);
  }).listen(0, '127.0.0.1');
  await once(server, 'listening');
  onTestFinished(() => {
    server.close();
    server.closeAllConnections();
  });
  return { origin: `http://127.0.0.1:${(server.address() as AddressInfo).port}`, asked };
}
