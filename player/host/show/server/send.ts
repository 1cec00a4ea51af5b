/** These functions send local and remote files over HTTP, with byte ranges so that the browser can seek in a movie. */
import { constants } from 'node:fs';
import { type FileHandle, open } from 'node:fs/promises';
import { type IncomingMessage, type OutgoingHttpHeaders, type ServerResponse, STATUS_CODES } from 'node:http';
import { pipeline } from 'node:stream/promises';
import { bodyPart, statedLength } from '../files/remote/body.ts';
import { fetchRemote } from '../files/remote/fetch.ts';

const CHUNK_BYTES = 2 ** 19;

export function sendStatus(response: ServerResponse, status: number): void {
  response.writeHead(status, { 'content-type': 'text/plain' }).end(`${STATUS_CODES[status]}\n`);
}

/**
 * Returns the first and last byte that a Range header asks for, or `beyond` if the file has none of them. Null stands
 * for the whole file, which is also the answer to any header that is not one plain range.
 */
export function parseRange(header: string | undefined, size: number): { start: number; end: number } | 'beyond' | null {
  const [, first, last] = /^bytes=(\d*)-(\d*)$/.exec(header ?? '') ?? [];
  if ((!first && !last) || (first && last && Number(last) < Number(first))) return null;
  const start = first ? Number(first) : Math.max(0, size - Number(last));
  const end = first && last ? Math.min(Number(last), size - 1) : size - 1;
  return start < size ? { start, end } : 'beyond';
}

function rangeHeaders({ start, end }: { start: number; end: number }, size: number): OutgoingHttpHeaders {
  return { 'content-length': end - start + 1, 'content-range': `bytes ${start}-${end}/${size}` };
}

/** The file may have been swapped for a link or a pipe since it was found. This follows no link and waits for no pipe. */
export function openServed(path: string): Promise<FileHandle> {
  return open(path, constants.O_RDONLY | constants.O_NOFOLLOW | constants.O_NONBLOCK);
}

/** Waits until the bytes have left, so that their buffer may be used again. Returns false if the page has gone first. */
function isSent(response: ServerResponse, bytes: Uint8Array): Promise<boolean> {
  return new Promise((resolve) => {
    const fail = (): void => resolve(false);
    if (response.destroyed) return fail();
    response.once('close', fail).write(bytes, (error) => {
      response.off('close', fail);
      resolve(!error);
    });
  });
}

export async function sendLocal(
  request: IncomingMessage,
  response: ServerResponse,
  path: string,
  contentType: string,
): Promise<void> {
  const handle = await openServed(path).catch((error: NodeJS.ErrnoException) =>
    sendStatus(response, error.code === 'EACCES' ? 403 : 404),
  );
  if (!handle) return;
  try {
    const stats = await handle.stat();
    if (!stats.isFile()) return sendStatus(response, 404);
    const range = parseRange(request.headers.range, stats.size);
    if (range === 'beyond') return sendStatus(response.setHeader('content-range', `bytes */${stats.size}`), 416);
    const { start, end } = range ?? { start: 0, end: stats.size - 1 };
    response.writeHead(range ? 206 : 200, {
      'content-type': contentType,
      'content-length': stats.size,
      'accept-ranges': 'bytes',
      ...(range && rangeHeaders(range, stats.size)),
    });
    if (request.method === 'HEAD' || end < start) return void response.end();
    // One buffer serves for the whole file. A stream would cost more to set up, and make a buffer to collect for each chunk.
    const buffer = Buffer.allocUnsafe(Math.min(CHUNK_BYTES, end - start + 1));
    for (let position = start; position <= end; ) {
      const { bytesRead } = await handle.read(buffer, 0, Math.min(buffer.length, end - position + 1), position);
      // If the file was cut short meanwhile, the response must fail, or the page would wait for the rest.
      if (bytesRead === 0 || !(await isSent(response, buffer.subarray(0, bytesRead)))) return void response.destroy();
      position += bytesRead;
    }
    response.end();
  } finally {
    await handle.close();
  }
}

/** Returns the status to send when a remote server could not be reached, or did not answer in time. */
export function upstreamStatus(error: unknown): number {
  return error instanceof Error && error.name === 'TimeoutError' ? 504 : 502;
}

/**
 * Passes on a remote file's bytes and ranges, but none of its server's other headers. If the server ignores a range,
 * the range is cut out of its answer.
 */
export async function sendRemote(
  request: IncomingMessage,
  response: ServerResponse,
  address: string,
  contentType: string,
  silenceSeconds?: number,
): Promise<void> {
  const { range } = request.headers;
  // This closes the connection to the server when the page gives up, or when this answers without reading the body.
  const abandoned = new AbortController();
  response.once('close', () => abandoned.abort());
  const remote = await fetchRemote(address, { range, signal: abandoned.signal, silenceSeconds }).catch(upstreamStatus);
  if (typeof remote === 'number') return sendStatus(response, remote);
  if (remote.refusal) return sendStatus(response, remote.status === 404 || remote.status === 416 ? remote.status : 502);
  const size = statedLength(remote);
  const cut = remote.status === 200 && size !== null ? parseRange(range, size) : null;
  if (cut === 'beyond') return sendStatus(response.setHeader('content-range', `bytes */${size}`), 416);
  // `fetch` decompresses the body, and the server's byte counts are then wrong.
  for (const name of remote.headers.has('content-encoding')
    ? []
    : ['content-length', 'content-range', 'accept-ranges']) {
    const value = remote.headers.get(name);
    if (value) response.setHeader(name, value);
  }
  response.writeHead(cut ? 206 : remote.status, {
    'content-type': contentType,
    ...(cut && rangeHeaders(cut, size ?? 0)),
  });
  if (request.method === 'HEAD') response.end();
  else await pipeline(cut ? bodyPart(remote, cut.start, cut.end + 1) : remote.body, response);
}
