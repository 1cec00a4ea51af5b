/** The host answers with these types when a page asks for a show's files. */
import type { StereoTag } from './media/stereo-tag.ts';
import type { HdrSignal } from './media/tone-map.ts';

export interface FoundFile {
  /** The page fetches the file here, relative to itself. The URL changes with the file, so it can be a cache key. */
  readonly url: string;
  /** The file's path or address is used in messages, and for its extension. */
  readonly path: string;
  /** This is set for media other than still pictures. A sound counts as a `movie`. */
  readonly medium?: 'movie' | 'stream' | 'pdf';
}

/** This is one file of a volume. It has no name, because that may be a patient's. */
export interface VolumeFileLink {
  /** The page fetches the file here, relative to itself. */
  readonly url: string;
  readonly length: number;
  /** This is in lower case, without its dot and without a final `.gz`. It is `dcm` for DICOM with any other name. */
  readonly extension: string;
}

export interface VolumeFiles {
  /** This changes with the files and the options, so it can be a cache key. */
  readonly key: string;
  /** These are the options for the reader. An exported site has none, because they have been applied already. */
  readonly options: string;
  /** This is the one file that the show names, or the files of its folder or pattern. It is never empty. */
  readonly files: readonly VolumeFileLink[];
}

/**
 * The decoder worker sends this as JSON to the WebSocket `parts`, to read from a volume's file. The host answers each
 * request in turn with the bytes, or with fewer if it cannot read them.
 */
export interface PartRequest {
  readonly url: string;
  readonly start: number;
  readonly length: number;
}

export const MAX_PART_BYTES = 2 ** 23;

/** This is a movie or a sound, in a form that the browser can play. */
export interface Movie {
  /** This is the file itself, or its converted copy under the same `path`. */
  readonly file: FoundFile;
  /** This is false for a sound. */
  readonly picture: boolean;
  readonly alpha: boolean;
  /** This is true if a tag in `file` says to turn the picture, as in a movie from a phone that was held upright. */
  readonly rotated: boolean;
  readonly framesPerSecond: number | null;
  readonly seconds: number | null;
  /** This is set if `file` is still HDR, so that the page has to tone-map it. */
  readonly hdr: HdrSignal | null;
  /** This is what the tags of the original file say. */
  readonly stereo: StereoTag | null;
}

/** Only a file with such a path or address may link other pictures. */
export function isSvgName(path: string): boolean {
  return /\.svgz?([?#].*)?$/i.test(path);
}
