/**
 * Cuts an OBJ file into batches of whole lines, so that it can be parsed while it downloads. A file with a byte-order
 * mark, or in UTF-16, is instead read whole and converted to UTF-8.
 */
import { NEWLINE, needsTranscoding, RETURN, SPACE, scannable } from '../../common/text-scanner.ts';
import { readAllBytes, type StreamedFile } from '../../model/streamed-file.ts';

export const BACKSLASH = 92;

/**
 * Returns the offset just after the last line that certainly ends in this chunk, whatever the neighbouring chunks hold,
 * or 0 if there is none. A line that ends in a backslash continues on the next.
 */
function endOfLines(bytes: Uint8Array): number {
  for (let end = bytes.length - 1; end > 2; end--) {
    const last = bytes[end - 1];
    if (last !== NEWLINE && (last !== RETURN || bytes[end] === NEWLINE)) continue;
    let before = last === NEWLINE && bytes[end - 2] === RETURN ? end - 3 : end - 2;
    while (bytes[before] === SPACE) before--;
    if (before >= 0 && bytes[before] !== BACKSLASH) return end;
  }
  return 0;
}

/** Each batch is overwritten when the next is requested. */
export async function* batchesOfLines(file: Uint8Array | StreamedFile): AsyncGenerator<Uint8Array> {
  if (!('head' in file) || needsTranscoding(file.head)) {
    yield scannable(await readAllBytes(file));
    return;
  }
  let [held, length] = [new Uint8Array(), 0];
  for await (const chunk of file.chunks()) {
    if (length + chunk.length > held.length) {
      const larger = new Uint8Array(2 * (length + chunk.length));
      larger.set(held.subarray(0, length));
      held = larger;
    }
    held.set(chunk, length);
    const [before, end] = [length, endOfLines(chunk)];
    length += chunk.length;
    if (end === 0) continue;
    yield held.subarray(0, before + end);
    held.copyWithin(0, before + end, length);
    length -= before + end;
  }
  yield held.subarray(0, length);
}
