/** Makes HTTP requests for a show's files. */
const HEADERS_TIMEOUT_SECONDS = 20;

/**
 * Resolves when the headers have arrived. Only that wait has a time limit, since a movie's body may stream for hours.
 */
export async function fetchRemote(
  address: string,
  init: RequestInit = {},
  timeoutSeconds = HEADERS_TIMEOUT_SECONDS,
): Promise<Response> {
  const controller = new AbortController();
  const { signal } = init;
  signal?.throwIfAborted();
  signal?.addEventListener('abort', () => controller.abort(signal.reason));
  const timer = setTimeout(
    () => controller.abort(new DOMException(`no answer in ${timeoutSeconds} seconds`, 'TimeoutError')),
    timeoutSeconds * 1000,
  );
  try {
    return await fetch(address, {
      ...init,
      // Compression is turned off, so that byte ranges refer to the file as it is stored.
      headers: { 'accept-encoding': 'identity', ...init.headers },
      signal: controller.signal,
    });
  } catch (error) {
    // Node's own message is only "fetch failed". The real reason is in the error's `cause`.
    throw error instanceof Error && error.cause instanceof Error && error.cause.message ? error.cause : error;
  } finally {
    clearTimeout(timer);
  }
}

export interface RemoteFile {
  /** The URL after redirects. The names inside the file are relative to it. */
  readonly finalAddress: string;
  readonly contentType: string;
  /** A value that changes when the file does, or null if the server sends neither `ETag` nor `Last-Modified`. */
  readonly version: string | null;
}

/**
 * Checks that a remote file exists, and rejects with the reason if it cannot be fetched. It requests the first byte,
 * since many servers refuse HEAD requests.
 */
export async function probeRemote(address: string): Promise<RemoteFile> {
  const response = await fetchRemote(address, { headers: { range: 'bytes=0-0' } });
  await response.body?.cancel();
  if (!response.ok) throw new Error(statusOf(response));
  const { headers } = response;
  const validator = headers.get('etag') ?? headers.get('last-modified');
  return {
    finalAddress: response.url,
    contentType: headers.get('content-type') ?? '',
    version: validator && `${validator} ${headers.get('content-range') ?? headers.get('content-length')}`,
  };
}

export function statusOf(response: Response): string {
  return `the server answered ${response.status} ${response.statusText}`.trim();
}
