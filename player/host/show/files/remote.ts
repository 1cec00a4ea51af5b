const HEADERS_TIMEOUT_SECONDS = 20;

/** Resolves once the headers are in. Only that wait is timed, as a movie's body may flow for hours. */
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
      // Byte ranges count the bytes as they are stored.
      headers: { 'accept-encoding': 'identity', ...init.headers },
      signal: controller.signal,
    });
  } catch (error) {
    // Node says only "fetch failed"; the reason is its cause.
    throw error instanceof Error && error.cause instanceof Error && error.cause.message ? error.cause : error;
  } finally {
    clearTimeout(timer);
  }
}

export interface RemoteFile {
  /** After redirects: what the file's own names are relative to. */
  readonly finalAddress: string;
  readonly contentType: string;
  /** Null when the server gives no way to tell that the file changed. */
  readonly version: string | null;
}

/** Asks for one byte, since many servers refuse HEAD. Rejects with the reason when the file cannot be had. */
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
