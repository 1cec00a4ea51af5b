/** The host's HTTP server listens on loopback only. It serves the page, the open show's files and the WebSockets. */
import { randomBytes } from 'node:crypto';
import { once } from 'node:events';
import { createServer, type IncomingMessage, type ServerResponse } from 'node:http';
import type { AddressInfo } from 'node:net';
import { extname, join } from 'node:path';
import type { Duplex } from 'node:stream';
import { isAddress } from '../../util/location.ts';
import { fileTypeOf } from '../files/kinds.ts';
import type { ServedFiles } from '../files/served-files.ts';
import { admit, COMMON_HEADERS, INERT_POLICY, pagePolicy, type ServerIdentity, TRANSCODER_POLICY } from './guard.ts';
import { sendLocal, sendRemote, sendStatus } from './send.ts';
import type { Sockets } from './sockets.ts';

export interface ServerOptions {
  /** This folder holds the built page. */
  readonly pageFolder: string;
  readonly files: ServedFiles;
  readonly sockets: Sockets;
}

export interface Server {
  /** This is the page's address, which contains the secret. */
  readonly url: string;
  close(): Promise<void>;
}

export const PAGE_TYPES: Readonly<Record<string, string>> = {
  '.html': 'text/html; charset=utf-8',
  '.js': 'text/javascript; charset=utf-8',
  '.mjs': 'text/javascript; charset=utf-8',
  '.css': 'text/css; charset=utf-8',
  '.json': 'application/json',
  '.md': 'text/plain; charset=utf-8',
  '.wasm': 'application/wasm',
};

/** No segment starts with a dot and nothing is unescaped, so such a path cannot leave the page's folder. */
const PAGE_PATH = /^(\/[\w-][\w.-]*)+$/;

export async function startServer(options: ServerOptions): Promise<Server> {
  const server = createServer().listen(0, '127.0.0.1');
  await once(server, 'listening');
  const identity: ServerIdentity = {
    authority: `127.0.0.1:${(server.address() as AddressInfo).port}`,
    secret: randomBytes(16).toString('hex'),
  };
  server.on('request', (request, response) => {
    // The response fails when the page abandons a file, which it does with every seek in a movie.
    respond(request, response, identity, options).catch(() => response.destroy());
  });
  const partStreams = new Set<Duplex>();
  server.on('upgrade', (request: IncomingMessage, stream: Duplex, head: Buffer) => {
    const path = admit(request, identity);
    if (path === '/socket') return options.sockets.accept(request, stream, head);
    stream.on('error', () => {});
    if (path === '/parts') {
      partStreams.add(stream.once('close', () => partStreams.delete(stream)));
      const accepting = import('./part-socket.ts');
      return void accepting.then(({ acceptPartSocket }) => acceptPartSocket(request, stream, head, options.files));
    }
    stream.end('HTTP/1.1 403 Forbidden\r\nConnection: close\r\nContent-Length: 0\r\n\r\n', () => stream.destroy());
  });
  return {
    url: `http://${identity.authority}/${identity.secret}/`,
    close: () =>
      new Promise((resolve) => {
        options.sockets.close();
        for (const stream of partStreams) stream.destroy();
        server.close(() => resolve());
        server.closeAllConnections();
      }),
  };
}

async function respond(
  request: IncomingMessage,
  response: ServerResponse,
  identity: ServerIdentity,
  options: ServerOptions,
): Promise<void> {
  for (const [name, value] of Object.entries(COMMON_HEADERS)) response.setHeader(name, value);
  response.setHeader('content-security-policy', INERT_POLICY);
  const path = admit(request, identity);
  if (path === null) return sendStatus(response, 403);
  if (request.method !== 'GET' && request.method !== 'HEAD') {
    return sendStatus(response.setHeader('allow', 'GET, HEAD'), 405);
  }
  if (path === '') return sendStatus(response.setHeader('location', `/${identity.secret}/`), 308);

  const file = options.files.at(path.slice(1));
  if (file?.type.kind === 'playlist' || path.startsWith('/streams/')) {
    return (await import('./streams.ts')).sendStream(request, response, path.slice(1), options.files);
  }
  if (file)
    return (isAddress(file.source) ? sendRemote : sendLocal)(request, response, file.source, file.type.contentType);

  const pagePath = path === '/' ? '/index.html' : path;
  if (!PAGE_PATH.test(pagePath)) return sendStatus(response, 404);
  const contentType = PAGE_TYPES[extname(pagePath)] ?? fileTypeOf(pagePath)?.contentType ?? 'application/octet-stream';
  response.setHeader(
    'content-security-policy',
    pagePath === '/assets/transcoder.js' ? TRANSCODER_POLICY : pagePolicy(identity),
  );
  return sendLocal(request, response, join(options.pageFolder, pagePath), contentType);
}
