import type { Box, TextStyle } from '../../text/layout.ts';
import type { Pixels } from '../picture/pixels.ts';
import type { ModelFile } from './description.ts';

export interface TextSpec extends TextStyle {
  readonly text: string;
  readonly font: string;
  readonly wrapEms: number;
}

/**
 * `pixels` shows the text in white on a transparent background. `bounds` is the area that they cover, in ems from the
 * text's position.
 */
export interface TextBitmap {
  readonly bounds: Box;
  readonly pixels: Pixels;
}

/**
 * Gives a reader what it needs besides its own file's bytes. The decoder worker and the host each implement it. Both
 * methods reject with a `ProblemError`.
 */
export interface ResourceLoader {
  open(name: string, beside: ModelFile): Promise<{ file: ModelFile; bytes: Uint8Array }>;
  /** This is absent where there are no fonts, as on the command line. */
  rasterizeText?(spec: TextSpec): Promise<TextBitmap>;
}
