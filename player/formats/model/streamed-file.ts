/** A large file whose bytes are still on their way. Only one of its two functions may be called, once. */
export interface Arriving {
  readonly length: number;
  /** Its first bytes, enough to tell its format. */
  readonly head: Uint8Array;
  /** From the start. Each piece is written over when the next is asked for. */
  pieces(): AsyncIterable<Uint8Array>;
  whole(): Promise<Uint8Array<ArrayBuffer>>;
}

export function headOf(file: Uint8Array | Arriving): Uint8Array {
  return 'head' in file ? file.head : file;
}

export async function wholeOf<Bytes extends Uint8Array>(
  file: Bytes | Arriving,
): Promise<Bytes | Uint8Array<ArrayBuffer>> {
  return 'head' in file ? file.whole() : file;
}
