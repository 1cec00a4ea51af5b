/** Finds where a file's elements start, and how they are encoded. */

/** The letters `DICM` follow a preamble of 128 bytes. A few programs leave out the preamble but keep the letters. */
const PREFIX_OFFSETS = [128, 0];

export interface Encoding {
  /** This is true if each element names its type, which DICOM calls its VR. */
  readonly explicit: boolean;
  readonly littleEndian: boolean;
}

export const textAt = (bytes: Uint8Array, at: number, length: number): string =>
  String.fromCharCode(...bytes.subarray(at, at + length));

/** Returns the offset of the first element, which is 0 if the file lacks the letters `DICM`. */
export function firstElementOffset(bytes: Uint8Array): number {
  const prefixAt = PREFIX_OFFSETS.find((at) => textAt(bytes, at, 4) === 'DICM');
  return prefixAt === undefined ? 0 : prefixAt + 4;
}

/** Tells the encoding from the first element of a data set, whose group is always a small number. */
export function encodingAt(bytes: Uint8Array, at: number): Encoding {
  return { explicit: /^[A-Z]{2}$/.test(textAt(bytes, at + 4, 2)), littleEndian: bytes[at] !== 0 || !bytes[at + 1] };
}
