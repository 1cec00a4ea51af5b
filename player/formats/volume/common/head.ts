import type { VolumeFile } from '../source.ts';

/** This many bytes hold the whole header of nearly every file. */
const HEAD_BYTES = 2 ** 14;
/** A DDS up to this size is read in one request, since nearly all of it is wanted as it is. */
const WHOLE_DDS_BYTES = 2 ** 26;

/** This is a file whose first bytes have been read, so that its format and header cost one request in all. */
export interface OpenedFile {
  readonly file: VolumeFile;
  readonly head: Uint8Array<ArrayBuffer>;
}

export async function readHead(file: VolumeFile): Promise<OpenedFile> {
  const isWhole = file.extension === 'dds' && file.length <= WHOLE_DDS_BYTES;
  return { file, head: file.length === 0 ? new Uint8Array() : await file.read(0, isWhole ? file.length : HEAD_BYTES) };
}

/** Reads a range of the file, with no request and no copy if the head holds it. */
export async function readRange(
  { file, head }: OpenedFile,
  start: number,
  end: number,
): Promise<Uint8Array<ArrayBuffer>> {
  return Math.min(end, file.length) <= head.length ? head.subarray(start, end) : file.read(start, end);
}

export function viewOf(bytes: Uint8Array): DataView {
  return new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
}

/** Decodes bytes as Windows-1252, which gives one character for each byte. */
export function textOf(bytes: Uint8Array): string {
  return new TextDecoder('latin1').decode(bytes);
}

export function isGzip(bytes: Uint8Array): boolean {
  return bytes[0] === 0x1f && bytes[1] === 0x8b && bytes[2] === 8;
}
