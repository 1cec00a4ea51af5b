/** A large file whose bytes are still on their way. Only one of its two functions may be called, once. */
export interface StreamedFile {
  readonly length: number;
  /** Its first bytes, enough to tell its format. */
  readonly head: Uint8Array;
  /** From the start. Each piece is written over when the next is asked for. */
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
