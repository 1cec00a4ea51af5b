export interface FoundFile {
  /** Where the page fetches it, relative to the page. It changes when the file does, so it serves as a cache key. */
  readonly url: string;
  /** The path or address, for messages and for its extension. */
  readonly path: string;
  /** Set for media that is no still picture. A sound is a `movie`. */
  readonly medium?: 'movie' | 'stream' | 'pdf';
}

/** A movie or a sound, in a form that the browser can play. */
export interface Movie {
  /** The file itself, or its converted copy under the same `path`. */
  readonly file: FoundFile;
  /** False for a sound. */
  readonly picture: boolean;
  readonly alpha: boolean;
  readonly framesPerSecond: number | null;
  readonly seconds: number | null;
}
