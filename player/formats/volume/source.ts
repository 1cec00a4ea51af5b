/**
 * Defines what the readers of volumes are given. The decoder worker and the host each implement it. A file's name or
 * header may hold a patient's details, so no message of a reader quotes either.
 */
import type { Pixels } from '../picture/pixels.ts';
import type { VolumeDescription } from './description.ts';

/** Every method rejects with a `ProblemError`. */
export interface VolumeFile {
  /** This is the extension in lower case, without its dot and without a final `.gz`. It may be empty. */
  readonly extension: string;
  readonly length: number;
  /** Reads the bytes from `start` up to `end`, or up to the end of the file if that comes first. */
  read(start?: number, end?: number): Promise<Uint8Array<ArrayBuffer>>;
  /** Yields the file from `start` to its end. Each chunk may be overwritten when the next is requested. */
  chunks(start?: number): AsyncIterable<Uint8Array>;
}

export interface VolumeSource {
  /** This is the one file that a show names, or the files of its folder or pattern in natural order. It is never empty. */
  readonly files: readonly VolumeFile[];
  /** These are the reader's options, as the show gives them. */
  readonly options: string;
  /** Opens the file that `beside` names, such as the data of a `.nhdr`. Rejects with a `ProblemError`. */
  open(name: string, beside: VolumeFile): Promise<VolumeFile>;
  /** Decodes a picture that `readPicture` leaves to the browser. This is absent on the command line. */
  decodePicture?(bytes: Uint8Array<ArrayBuffer>): Promise<Pixels>;
  /** A reader calls this as it goes, with a number from 0 to 1. */
  onProgress(fraction: number): void;
}

/** A reader rejects with a `ProblemError`. */
export type VolumeReader = (source: VolumeSource) => Promise<VolumeDescription>;
