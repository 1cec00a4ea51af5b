/**
 * Reads a large response directly into preallocated buffers. `arrayBuffer()` would collect the chunks and then join
 * them, which takes twice the memory.
 */
import type { StreamedFile } from '../formats/model/streamed-file.ts';

type Bytes = Uint8Array<ArrayBuffer>;

export const CHUNK_BYTES = 2 ** 19;

/** Returns null if the browser has no BYOB ("bring your own buffer") reader for responses. */
function byobReaderOf({ body }: Response): ReadableStreamBYOBReader | null {
  try {
    return body?.getReader({ mode: 'byob' }) ?? null;
  } catch {
    return null;
  }
}

/** Fills a buffer from `start` to `end`. Reading detaches the buffer, so the caller must use the result instead. */
async function fill(reader: ReadableStreamBYOBReader, given: ArrayBuffer, start: number, end: number): Promise<Bytes> {
  let buffer = given;
  for (let filled = start; filled < end; ) {
    const { value, done } = await reader.read(new Uint8Array(buffer, filled, end - filled));
    if (done) throw new Error('it is shorter than its server said');
    [buffer, filled] = [value.buffer, filled + value.length];
  }
  return new Uint8Array(buffer, 0, end);
}

/** Returns the whole body if it is small or of unknown length. Otherwise it reads only the first piece for now. */
export async function bodyOf(response: Response): Promise<Bytes | StreamedFile> {
  const { headers } = response;
  // For a compressed response, `content-length` is not the length of the decoded body.
  const length = headers.has('content-encoding') ? 0 : Number(headers.get('content-length'));
  const reader = length > CHUNK_BYTES && byobReaderOf(response);
  if (!reader) return new Uint8Array(await response.arrayBuffer());
  const head = await fill(reader, new ArrayBuffer(CHUNK_BYTES), 0, CHUNK_BYTES);
  return {
    length,
    head,
    async *chunks() {
      let chunk = head;
      yield chunk;
      for (let left = length - CHUNK_BYTES; left > 0; left -= CHUNK_BYTES) {
        chunk = await fill(reader, chunk.buffer, 0, Math.min(left, CHUNK_BYTES));
        yield chunk;
      }
    },
    readAll() {
      const bytes = new Uint8Array(length);
      bytes.set(head);
      return fill(reader, bytes.buffer, CHUNK_BYTES, length);
    },
  };
}

/** Yields `length` bytes of the body after its first `skipped`, and then closes the connection. */
export async function* chunksOf(response: Response, skipped: number, length: number): AsyncGenerator<Uint8Array> {
  const reader = response.body?.getReader();
  try {
    for (let at = -skipped; at < length; ) {
      const chunk = (await reader?.read())?.value;
      if (!chunk) throw new Error('it is shorter than its server said');
      if (at + chunk.length > 0) yield chunk.subarray(Math.max(0, -at), length - at);
      at += chunk.length;
    }
  } finally {
    await reader?.cancel().catch(() => undefined);
  }
}

/** Returns `length` bytes of the body after its first `skipped`, and then closes the connection. */
export async function readPart(response: Response, skipped: number, length: number): Promise<Bytes> {
  const reader = skipped === 0 && byobReaderOf(response);
  if (reader) return fill(reader, new ArrayBuffer(length), 0, length).finally(() => reader.cancel());
  const bytes = new Uint8Array(length);
  let filled = 0;
  for await (const chunk of chunksOf(response, skipped, length)) {
    bytes.set(chunk, filled);
    filled += chunk.length;
  }
  return bytes;
}
