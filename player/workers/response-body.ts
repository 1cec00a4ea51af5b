/**
 * Reads a large response directly into preallocated buffers. `arrayBuffer()` would collect the chunks and then join
 * them, which takes twice the memory.
 */
import type { StreamedFile } from '../formats/model/streamed-file.ts';

type Bytes = Uint8Array<ArrayBuffer>;

export const PIECE_BYTES = 2 ** 19;

/** Returns null if the browser has no BYOB ("bring your own buffer") reader for responses. */
function fillerOf({ body }: Response): ReadableStreamBYOBReader | null {
  try {
    return body?.getReader({ mode: 'byob' }) ?? null;
  } catch {
    return null;
  }
}

/** Fills a buffer from `start` to `end`. Reading detaches the buffer, so the caller must use the result instead. */
async function fill(filler: ReadableStreamBYOBReader, given: ArrayBuffer, start: number, end: number): Promise<Bytes> {
  let buffer = given;
  for (let filled = start; filled < end; ) {
    const { value, done } = await filler.read(new Uint8Array(buffer, filled, end - filled));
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
  const filler = length > PIECE_BYTES && fillerOf(response);
  if (!filler) return new Uint8Array(await response.arrayBuffer());
  const head = await fill(filler, new ArrayBuffer(PIECE_BYTES), 0, PIECE_BYTES);
  return {
    length,
    head,
    async *chunks() {
      let piece = head;
      yield piece;
      for (let left = length - PIECE_BYTES; left > 0; left -= PIECE_BYTES) {
        piece = await fill(filler, piece.buffer, 0, Math.min(left, PIECE_BYTES));
        yield piece;
      }
    },
    readAll() {
      const bytes = new Uint8Array(length);
      bytes.set(head);
      return fill(filler, bytes.buffer, PIECE_BYTES, length);
    },
  };
}
