import type { FoundFile, Movie } from '../protocol/files.ts';

/** How the scene reaches a show's files. All reject with a `ProblemError`. */
export interface Files {
  /** A file that the show names, or that the file `beside` names. */
  find(name: string, beside?: FoundFile): Promise<FoundFile>;
  /** What to play for a movie or sound file. With `failed`, the browser could not play the last answer. */
  movie(file: FoundFile, failed?: boolean): Promise<Movie>;
  /** The pictures of an `imagesequence`, in natural order; at least one. */
  frames(name: string): Promise<FoundFile[]>;
  read(file: FoundFile): Promise<ArrayBuffer>;
}
