/** Reads a large response straight into one buffer. `arrayBuffer()` gathers pieces and then joins them, in twice the memory. */

const LARGE_BYTES = 2 ** 20;

/** Null in a browser that has no such reader. */
function fillerOf({ body }: Response): ReadableStreamBYOBReader | null {
  try {
    return body?.getReader({ mode: 'byob' }) ?? null;
  } catch {
    return null;
  }
}

export async function wholeBody(response: Response): Promise<Uint8Array<ArrayBuffer>> {
  const { headers } = response;
  // The length of a compressed response is not that of its body.
  const length = headers.has('content-encoding') ? 0 : Number(headers.get('content-length'));
  const filler = length >= LARGE_BYTES && fillerOf(response);
  if (!filler) return new Uint8Array(await response.arrayBuffer());
  let [buffer, filled] = [new ArrayBuffer(length), 0];
  while (filled < length) {
    const { value, done } = await filler.read(new Uint8Array(buffer, filled));
    if (done) throw new Error(`it ended after ${filled} of ${length} bytes`);
    [buffer, filled] = [value.buffer, filled + value.length];
  }
  return new Uint8Array(buffer);
}
