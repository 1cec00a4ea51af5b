/** The phone page and its API have a server of their own, because the host's server must never face the network. */

import { createServer, type IncomingMessage, type ServerResponse } from 'node:http';
import { extname, join } from 'node:path';
import { parseAction } from '../../../../protocol/network/remote-api.ts';
import type { Ask } from '../../../../protocol/requests.ts';
import type { Host } from '../../../show/host.ts';
import { COMMON_HEADERS, sitePolicy } from '../../../show/server/guard.ts';
import { sendLocal, sendStatus } from '../../../show/server/send.ts';
import { PAGE_TYPES } from '../../../show/server/server.ts';
import type { Endpoint } from '../../../util/listening.ts';
import { untilListening } from '../../../util/listening.ts';
import { keyMatches } from '../../../util/stored/access-keys.ts';
import { rateLimit } from '../../../util/time/rate-limit.ts';
import { slidesOf, stateOf } from './api.ts';

const MAX_REQUESTS_PER_SECOND = 200;
/** A request waits this long for a page that is starting, and as long again for a picture. */
const PAGE_TIMEOUT_SECONDS = 30;

/**
 * Returns a function that gets a slide's picture from the playing page, or null if the page does not send it in time.
 * Each slide is drawn once for each reading of the show.
 */
function slidePictures(host: Host): (revision: number, slide: number) => Promise<Buffer | null> {
  let [pictures, keptRevision] = [new Map<number, Promise<Buffer | null>>(), 0];
  return (revision, slide) => {
    if (revision !== keptRevision) [pictures, keptRevision] = [new Map(), revision];
    const own = pictures;
    const picture =
      own.get(slide) ??
      new Promise<Buffer | null>((resolve) => {
        const end = (bytes: Buffer | null): void => {
          host.events.off('picture', onPicture);
          clearTimeout(timer);
          if (!bytes) own.delete(slide);
          resolve(bytes);
        };
        const onPicture = (sent: Ask<'picture'>): unknown =>
          sent.slide === slide && end(sent.revision === revision ? Buffer.from(sent.base64, 'base64') : null);
        const timer = setTimeout(end, PAGE_TIMEOUT_SECONDS * 1000, null).unref();
        host.events.on('picture', onPicture);
        host.send({ type: 'wants-picture', slide });
      });
    own.set(slide, picture);
    return picture;
  };
}

/** Waits for the host to get ready. Returns false if that takes too long, or if the client gives up. */
async function waitUntil(isReady: () => boolean, { events }: Host, response: ServerResponse): Promise<boolean> {
  if (isReady()) return true;
  return new Promise((resolve) => {
    const end = (ready: boolean): void => {
      events.off('session', check).off('position', check);
      clearTimeout(timer);
      resolve(ready);
    };
    const check = (): unknown => isReady() && end(true);
    const timer = setTimeout(end, PAGE_TIMEOUT_SECONDS * 1000, false).unref();
    events.on('session', check).on('position', check);
    response.once('close', () => end(false));
  });
}

export async function startRemote(
  host: Host,
  endpoint: Endpoint,
  secret: string,
  { pageFolder, hasStartScreen }: { pageFolder: string; hasStartScreen: boolean },
): Promise<{ url: string; close(): void }> {
  const isWithinRate = rateLimit(MAX_REQUESTS_PER_SECOND);
  const pictureOf = slidePictures(host);
  // Only snapshots say whether the screen is black, so the page must share them.
  host.sharing.follow();

  async function answer(action: string, query: URLSearchParams, response: ServerResponse): Promise<unknown> {
    const send = (status: number, body: object): unknown =>
      response.writeHead(status, { 'content-type': 'application/json' }).end(JSON.stringify(body));
    // The address is printed before the first show has been read.
    if (!hasStartScreen) await waitUntil(() => host.currentShow !== null, host, response);
    if (!host.currentShow) return send(503, { error: 'no show is open' });
    const { show, revision, settings } = host.currentShow.session;
    if (action === 'state') return send(200, stateOf(host, show));
    if (action === 'slides') return send(200, { slides: slidesOf(show) });
    // A picture is asked for with the same query as `go`.
    const parsed = parseAction(action === 'picture' ? 'go' : action, query, show);
    if ('error' in parsed) return send(parsed.status, { error: parsed.error });
    const { command } = parsed;
    const wantsPicture = action === 'picture' && command.type === 'go';
    if (settings.follows && !wantsPicture) return send(409, { error: 'this player follows another: ask the leader' });
    // A command that came before the page plays would be lost, and the view can move only once there is a picture.
    const movesView = command.type === 'turn' || command.type === 'zoom';
    if (!(await waitUntil(() => host.isPlaying && (!movesView || host.position?.shown === true), host, response)))
      return send(503, { error: 'the show is not playing yet' });
    if (wantsPicture) {
      const picture = await pictureOf(revision, command.step.slide);
      return picture
        ? response.writeHead(200, { 'content-type': 'image/webp' }).end(picture)
        : send(503, { error: 'not drawn' });
    }
    host.send({ type: 'order', order: command });
    return send(200, { ok: true });
  }

  async function respond(request: IncomingMessage, response: ServerResponse): Promise<unknown> {
    for (const [name, value] of Object.entries(COMMON_HEADERS)) response.setHeader(name, value);
    response.setHeader('content-security-policy', `${sitePolicy()}; frame-ancestors 'none'`);
    const [, given = '', path = '', query = ''] = /^\/([^/?]*)([^?]*)(.*)/.exec(request.url ?? '') ?? [];
    if (!keyMatches(given, secret)) return sendStatus(response.setHeader('connection', 'close'), 403);
    // No request of the API has a body.
    if (request.headers['transfer-encoding'] || Number(request.headers['content-length']) > 1024)
      return sendStatus(response.setHeader('connection', 'close'), 413);
    if (request.method !== 'GET' && request.method !== 'POST')
      return sendStatus(response.setHeader('allow', 'GET, POST'), 405);
    if (!isWithinRate()) return sendStatus(response.setHeader('retry-after', '1'), 429);
    if (path === '') return sendStatus(response.setHeader('location', `/${secret}/`), 308);
    if (path.startsWith('/api/')) return answer(path.slice('/api/'.length), new URLSearchParams(query), response);
    const file = path === '/' ? 'remote.html' : /^\/(assets\/[\w-]+\.(js|css|svg))$/.exec(path)?.[1];
    return file
      ? sendLocal(request, response, join(pageFolder, file), PAGE_TYPES[extname(file)] ?? 'image/svg+xml')
      : sendStatus(response, 404);
  }

  const server = createServer(
    { requestTimeout: 10_000, headersTimeout: 5000, connectionsCheckingInterval: 2000 },
    (request, response) => {
      respond(request, response).catch(() => response.destroy());
    },
  );
  server.maxConnections = 256;
  return {
    url: `http://${await untilListening(server.listen(endpoint), endpoint, '--remote')}/${secret}/`,
    close: () => server.close().closeAllConnections(),
  };
}
