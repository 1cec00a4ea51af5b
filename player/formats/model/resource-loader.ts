import type { Box, TextStyle } from '../../text/layout.ts';
import type { Pixels } from '../picture/pixels.ts';
import type { ModelFile } from './description.ts';

export interface TextSpec extends TextStyle {
  readonly text: string;
  readonly font: string;
  readonly wrapEms: number;
}

/** White letters, and where they lie, in ems from the text's position. */
export interface TextBitmap {
  readonly bounds: Box;
  readonly pixels: Pixels;
}

/** What a reader needs besides its file's bytes. Both reject with a `ProblemError`. */
export interface ResourceLoader {
  open(name: string, beside: ModelFile): Promise<{ file: ModelFile; bytes: Uint8Array }>;
  /** Absent where there are no fonts, as on the command line. */
  rasterizeText?(spec: TextSpec): Promise<TextBitmap>;
}
