/** Reads parts of a response's body. */
import type { RemoteResponse } from './fetch.ts';

/** Yields the bytes from offset `start` up to `end`, and then closes the connection. */
export async function* bodyPart({ body }: RemoteResponse, start: number, end: number): AsyncGenerator<Uint8Array> {
  let offset = 0;
  for await (const chunk of body) {
    if (offset + chunk.length > start) yield chunk.subarray(Math.max(0, start - offset), end - offset);
    offset += chunk.length;
    if (offset >= end) return;
  }
}

/** Reads the body of a response, and stops after `maxBytes`. */
export async function readBodyStart(response: RemoteResponse, maxBytes: number): Promise<Buffer> {
  const chunks: Uint8Array[] = [];
  for await (const chunk of bodyPart(response, 0, maxBytes)) chunks.push(chunk);
  return Buffer.concat(chunks);
}

/** Returns the length of the body as it will be read, or null if the server does not state it. */
export function statedLength({ headers }: RemoteResponse): number | null {
  const length = headers.get('content-length');
  // `fetch` decompresses the body, and the server's byte count is then wrong.
  return length === null || headers.has('content-encoding') ? null : Number(length);
}
