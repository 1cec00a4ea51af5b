import type { FileName } from '../../schema/show/show.ts';
import type { FoundFile, Movie, VolumeFileLink, VolumeFiles } from '../protocol/files.ts';
import type { Piece, Typeset } from '../protocol/media/typeset.ts';

/** How the scene gets a show's files from the host. Every method rejects with a `ProblemError`. */
export interface Files {
  /** Finds a file that the show names, or one that the file `beside` names, such as a texture of a model. */
  find(name: string, beside?: FoundFile): Promise<FoundFile>;
  /**
   * Returns a version of a movie or sound that the browser can play. Pass `failed` if it could not play the last one.
   */
  movie(file: FoundFile, failed?: boolean): Promise<Movie>;
  /** Lists the pictures of an `imagesequence` in natural order. There is at least one. */
  frames(name: string): Promise<FoundFile[]>;
  /** Lists the files of a volume. An exported site gets the volume by itself, so its loader need not call `onLoaded`. */
  findVolume(file: FileName, options: string): Promise<VolumeFiles>;
  /** Finds a file that one of a volume's files names, such as the data of a header. */
  findVolumePart(ask: { name: string; beside: VolumeFileLink }): Promise<VolumeFileLink>;
  /** Has the host typeset a formula, a graph or some code. A fault in the piece is part of the answer. */
  typeset(piece: Piece): Promise<Typeset>;
  read(file: FoundFile): Promise<ArrayBuffer>;
  /** A loader calls this for each file that it has read with success. An exported site gets only those files. */
  onLoaded?(file: Pick<FoundFile, 'url'>): void;
}
