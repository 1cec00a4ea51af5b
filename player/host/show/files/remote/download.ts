import { createWriteStream } from 'node:fs';
import { pipeline } from 'node:stream/promises';
import { statedLength } from './body.ts';
import { fetchOk } from './fetch.ts';

interface DownloadOptions {
  readonly maxBytes: number;
  readonly signal?: AbortSignal;
  /** If the server states the size, this is called with the fraction that has arrived. */
  readonly onProgress?: (fraction: number) => void;
}

/** Downloads a URL to `path`, and rejects if it is larger than `maxBytes`. */
export async function download(
  address: string,
  path: string,
  { maxBytes, signal, onProgress }: DownloadOptions,
): Promise<void> {
  const response = await fetchOk(address, { signal });
  const size = statedLength(response) ?? 0;
  const tooLarge = new Error(`it is larger than the cache's ${Math.round(maxBytes / 2 ** 20)} MB`);
  if (size > maxBytes) {
    response.cancel();
    throw tooLarge;
  }
  async function* chunks(): AsyncGenerator<Uint8Array> {
    let byteCount = 0;
    for await (const chunk of response.body) {
      byteCount += chunk.length;
      if (byteCount > maxBytes) throw tooLarge;
      if (size > 0) onProgress?.(byteCount / size);
      yield chunk;
    }
  }
  await pipeline(chunks, createWriteStream(path));
}
