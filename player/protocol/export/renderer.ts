/** Stills and exports are drawn by a page in a headless browser. This file says what the host may call in that page. */

import type { ItemId } from '../../../schema/show/show.ts';
import type { Size } from '../../../schema/show/size.ts';
import type { Step, When } from '../../timeline/steps/when.ts';
import type { FoundFile, Movie } from '../files.ts';
import type { Typeset } from '../media/typeset.ts';

/** This is a line of text in a picture. It is measured in pixels, from the picture's top left corner. */
export interface SeenLine {
  readonly text: string;
  readonly title: boolean;
  readonly left: number;
  readonly baseline: number;
  readonly width: number;
  readonly em: number;
}

/** This is the area of a link in a picture, measured as a `SeenLine` is. */
export interface SeenLink extends Size {
  readonly address: string;
  readonly left: number;
  readonly top: number;
}

/** A survey holds the answers that a page needed from its host for each file of a show that it could load. */
export interface Survey {
  /** The keys are made by `findKey`. */
  readonly finds: Record<string, FoundFile>;
  /** The keys are the names of the image sequences. */
  readonly frames: Record<string, FoundFile[]>;
  /** The keys are the `url`s of the files. */
  readonly movies: Record<string, Movie>;
  /** The keys are made by `pieceKey`. A show without formulas, graphs or code has none. */
  readonly pieces?: Record<string, Typeset>;
}

export function findKey(name: string, besideUrl = ''): string {
  return `${besideUrl}\n${name}`;
}

/**
 * The page `render.html` offers this to the browser's driver, as `globalThis.p3dRenderer`. Pictures are base64. By the
 * time a call resolves, its diagnostics have been reported.
 */
export interface PageRenderer {
  /** Returns a PNG of that moment. With `settled`, the moment's fades and transition have ended. */
  still(ask: Size & { when: When; settled?: boolean }): Promise<string>;
  /** Returns a PNG of the show after so many seconds of auto-run, or null if it is the same as the previous frame. */
  frame(ask: Size & { seconds: number }): Promise<string | null>;
  /** Returns a JPEG, or a PNG, of the step once its fades have ended, with the lines of text and the links in it. */
  poster(ask: Size & { step: Step; png?: boolean }): Promise<{ picture: string; lines: SeenLine[]; links: SeenLink[] }>;
  /** Opens the host's latest reading of the show. `clearCache` forgets the loaded files, as one may have changed. */
  reopen(ask: { clearCache: boolean }): Promise<void>;
  /** Loads the show's items from index `from` up to `to`, and returns all the answers so far. */
  survey(ask: { from: number; to: number }): Promise<Survey>;
  /** Packs a volume for a site, and returns the length of the result. Returns null if `survey` could not load it. */
  packVolume(ask: { id: ItemId }): Promise<number | null>;
  /** Returns these bytes of the volume that was packed last, in base64. */
  packedPart(ask: { start: number; end: number }): Promise<string>;
  /** Returns whether the browser can draw this file by itself, as it must draw a cursor. */
  canDraw(file: FoundFile): Promise<boolean>;
}
