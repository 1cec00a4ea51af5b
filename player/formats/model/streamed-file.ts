/**
 * This is a large file that is still being downloaded. A reader may call either `chunks` or `readAll`, and only once.
 */
export interface StreamedFile {
  readonly length: number;
  /** These are the file's first bytes, which are enough to detect its format. */
  readonly head: Uint8Array;
  /** Yields the file from its start. Each chunk is overwritten when the next is requested. */
  chunks(): AsyncIterable<Uint8Array>;
  readAll(): Promise<Uint8Array<ArrayBuffer>>;
}

export function headOf(file: Uint8Array | StreamedFile): Uint8Array {
  return 'head' in file ? file.head : file;
}

export async function readAllBytes<Bytes extends Uint8Array>(
  file: Bytes | StreamedFile,
): Promise<Bytes | Uint8Array<ArrayBuffer>> {
  return 'head' in file ? file.readAll() : file;
}
