import type { VolumeFile } from '../source.ts';

/** Returns a file whose bytes are in memory already. A read gets a copy, which the reader may change. */
export function fileOfBytes(bytes: Uint8Array<ArrayBuffer>, extension: string): VolumeFile {
  return {
    extension,
    length: bytes.length,
    read: async (start, end) => bytes.slice(start, end),
    async *chunks(start) {
      yield bytes.subarray(start);
    },
  };
}
