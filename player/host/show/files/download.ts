import { createWriteStream } from 'node:fs';
import { pipeline } from 'node:stream/promises';
import { fetchRemote, statusOf } from './remote.ts';

/**
 * Downloads a URL to `path`, and rejects if it is larger than `maxBytes`. If the server states the size, `onProgress`
 * is called with the fraction that has arrived.
 */
export async function download(
  address: string,
  path: string,
  { maxBytes, signal, onProgress }: { maxBytes: number; signal: AbortSignal; onProgress: (fraction: number) => void },
): Promise<void> {
  const response = await fetchRemote(address, { signal });
  const size = Number(response.headers.get('content-length'));
  const tooLarge = new Error(`it is larger than the cache's ${Math.round(maxBytes / 2 ** 20)} MB`);
  if (!response.ok || size > maxBytes) {
    await response.body?.cancel();
    throw response.ok ? tooLarge : new Error(statusOf(response));
  }
  async function* chunks(): AsyncGenerator<Uint8Array> {
    let byteCount = 0;
    for await (const chunk of (response.body ?? []) as AsyncIterable<Uint8Array>) {
      byteCount += chunk.length;
      if (byteCount > maxBytes) throw tooLarge;
      if (size > 0) onProgress(byteCount / size);
      yield chunk;
    }
  }
  await pipeline(chunks, createWriteStream(path));
}
