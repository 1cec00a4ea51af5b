/** Makes HTTP requests for a show's files, with the address's password, the server's cookies and the user's proxy. */

import { unescaped } from '../../../../../schema/text/percent-escapes.ts';
import { isAddress, resolveAddress } from '../../../util/location.ts';
import { cookieHeaderFor, keepCookies } from './cookies.ts';
import { fetchDirectlyOrByProxy } from './proxy.ts';

const SILENCE_SECONDS = 20;
const MAX_REDIRECTS = 20;
const REDIRECTS = [301, 302, 303, 307, 308];

export interface RemoteRequest {
  /** This is the value of a `Range` header. */
  readonly range?: string;
  readonly signal?: AbortSignal;
  /** The request fails if the server is silent for this long, before its headers or in the middle of its body. */
  readonly silenceSeconds?: number;
}

export interface RemoteResponse {
  readonly status: number;
  /** This says in words why the status is not a success, or is null if it is one. */
  readonly refusal: string | null;
  readonly headers: Headers;
  /** This is the address after redirects. The names inside the file are relative to it. */
  readonly address: string;
  /** The connection is closed when a loop over this ends early. A caller that never starts one must call `cancel`. */
  readonly body: AsyncIterable<Uint8Array>;
  cancel(): void;
}

/** Resolves when the headers have arrived. The body as a whole has no time limit, since a movie may stream for hours. */
export async function fetchRemote(
  firstAddress: string,
  { range, signal, silenceSeconds = SILENCE_SECONDS }: RemoteRequest = {},
): Promise<RemoteResponse> {
  const controller = new AbortController();
  signal?.throwIfAborted();
  signal?.addEventListener('abort', () => controller.abort(signal.reason));

  async function inTime<Result>(arriving: Promise<Result>, what: string): Promise<Result> {
    const timeOut = (): void => controller.abort(new DOMException(`${what} ${silenceSeconds} seconds`, 'TimeoutError'));
    const timer = setTimeout(timeOut, silenceSeconds * 1000);
    try {
      return await arriving;
    } catch (error) {
      throw firstCauseOf(error);
    } finally {
      clearTimeout(timer);
    }
  }

  /** Only the wait for the server is timed, so a reader may pause for as long as it likes. */
  async function* chunksOf({ body }: Response): AsyncGenerator<Uint8Array> {
    const reader = body?.getReader();
    try {
      while (reader) {
        const { done, value } = await inTime(reader.read(), 'the server stopped sending for');
        if (done) return;
        yield value;
      }
    } finally {
      void reader?.cancel().catch(() => {});
    }
  }

  // Redirects are followed here, because `fetch` would lose the cookies that they set.
  for (let address = firstAddress, redirects = 0; redirects <= MAX_REDIRECTS; redirects++) {
    const response = await inTime(request(address, range, controller.signal), 'no answer in');
    const { status, headers } = response;
    const cancel = (): void => void response.body?.cancel().catch(() => {});
    const location = REDIRECTS.includes(status) ? headers.get('location') : null;
    if (location === null)
      return { status, refusal: refusalOf(response), headers, address, body: chunksOf(response), cancel };
    cancel();
    // A header's value arrives with one character for each byte.
    address = resolveAddress(Buffer.from(location, 'latin1').toString(), address);
    if (!isAddress(address)) throw new Error('the server redirects to something that is not a web address');
  }
  throw new Error('the server redirects without end');
}

/** Fetches as `fetchRemote` does, and rejects with the reason unless the status is a success. */
export async function fetchOk(address: string, options?: RemoteRequest): Promise<RemoteResponse> {
  const response = await fetchRemote(address, options);
  if (response.refusal === null) return response;
  response.cancel();
  throw new Error(response.refusal);
}

async function request(address: string, range: string | undefined, signal: AbortSignal): Promise<Response> {
  const url = new URL(address);
  // Compression is turned off, so that byte ranges refer to the file as it is stored.
  const headers: Record<string, string> = { 'accept-encoding': 'identity', ...(range && { range }) };
  if (url.username || url.password) {
    const pair = `${unescaped(url.username)}:${unescaped(url.password)}`;
    headers.authorization = `Basic ${Buffer.from(pair).toString('base64')}`;
    [url.username, url.password] = ['', ''];
  }
  const cookie = await cookieHeaderFor(url.href);
  if (cookie) headers.cookie = cookie;
  const response = await fetchDirectlyOrByProxy(url, { headers, signal, redirect: 'manual' });
  await keepCookies(response.headers.getSetCookie(), url.href);
  return response;
}

function refusalOf({ ok, status, statusText }: Response): string | null {
  return ok ? null : `the server answered ${status} ${statusText}`.trim();
}

/** Node's own message is only "fetch failed" or "terminated". The real reason is in the error's `cause`. */
function firstCauseOf(error: unknown): unknown {
  return error instanceof Error && error.cause instanceof Error && error.cause.message
    ? firstCauseOf(error.cause)
    : error;
}
