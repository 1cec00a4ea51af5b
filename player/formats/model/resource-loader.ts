import type { Box, TextStyle } from '../../text/layout.ts';
import type { Pixels } from '../picture/pixels.ts';
import type { ModelFile } from './description.ts';

export interface Writing extends TextStyle {
  readonly text: string;
  readonly font: string;
  readonly wrapEms: number;
}

/** White letters, and where they lie, in ems from the text's position. */
export interface Lettering {
  readonly covers: Box;
  readonly pixels: Pixels;
}

/** What a reader needs besides its file's bytes. Both reject with a `ProblemError`. */
export interface Surroundings {
  open(name: string, beside: ModelFile): Promise<{ file: ModelFile; bytes: Uint8Array }>;
  /** Absent where there are no fonts, as on the command line. */
  write?(writing: Writing): Promise<Lettering>;
}
