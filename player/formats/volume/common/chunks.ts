/** Has the steps that a stream of bytes goes through. Each chunk may be overwritten when the next is requested. */

export type Chunks = AsyncIterable<Uint8Array>;

/** A transform gets its input in pieces of this size, which limits how much output it can make at once. */
const PIECE_BYTES = 2 ** 16;

export async function* skipBytes(chunks: Chunks, count: number): Chunks {
  let left = count;
  for await (const chunk of chunks) {
    if (left < chunk.length) yield chunk.subarray(left);
    left = Math.max(0, left - chunk.length);
  }
}

export async function lengthOf(chunks: Chunks): Promise<number> {
  let length = 0;
  for await (const chunk of chunks) length += chunk.length;
  return length;
}

/** Returns fewer bytes than `count` if there are no more. */
export async function firstBytesOf(chunks: Chunks, count: number): Promise<Uint8Array<ArrayBuffer>> {
  const bytes = new Uint8Array(count);
  let filled = 0;
  for await (const chunk of chunks) {
    bytes.set(chunk.subarray(0, count - filled), filled);
    filled += chunk.length;
    if (filled >= count) break;
  }
  return bytes.subarray(0, filled);
}

/** Yields copies of the bytes, which are not overwritten. */
export async function* piecesOf(chunks: Chunks | Iterable<Uint8Array>): AsyncIterable<Uint8Array<ArrayBuffer>> {
  for await (const chunk of chunks) {
    for (let at = 0; at < chunk.length; at += PIECE_BYTES) yield new Uint8Array(chunk.subarray(at, at + PIECE_BYTES));
  }
}

/** Passes bytes through the platform's own compressor or decompressor. */
export async function* transformed(
  chunks: Chunks | Iterable<Uint8Array>,
  { readable, writable }: CompressionStream | DecompressionStream,
): Chunks {
  const [reader, writer] = [readable.getReader(), writable.getWriter()];
  const failures: unknown[] = [];
  async function feed(): Promise<void> {
    for await (const piece of piecesOf(chunks)) await writer.write(piece);
    await writer.close();
  }
  feed().catch((error: unknown) => {
    failures.push(error);
    return reader.cancel().catch(() => {});
  });
  try {
    for (let next = await reader.read(); !next.done; next = await reader.read()) yield next.value;
    if (failures.length > 0) throw failures[0];
  } finally {
    // This also makes the next write fail, which ends the feeding and closes the input.
    await reader.cancel().catch(() => {});
  }
}
