import type { Size } from '../../../schema/show/size.ts';
import type { Step, When } from '../../timeline/steps/when.ts';
import type { FoundFile, Movie } from '../files.ts';

/** A line of text in a picture, in pixels from its top left. */
export interface SeenLine {
  readonly text: string;
  readonly title: boolean;
  readonly left: number;
  readonly baseline: number;
  readonly width: number;
  readonly em: number;
}

/** The answers that a page needed of its host to load every object of a show. */
export interface Survey {
  /** By `findKey`. */
  readonly finds: Record<string, FoundFile>;
  /** By name. */
  readonly frames: Record<string, FoundFile[]>;
  /** By the `url` of the file. */
  readonly movies: Record<string, Movie>;
}

export function findKey(name: string, besideUrl = ''): string {
  return `${besideUrl}\n${name}`;
}

/**
 * What the page at `render.html` offers, as `globalThis.p3dRenderer`, to the browser's driver. Pictures are base64.
 * Diagnostics have been reported by the time a call resolves.
 */
export interface PageRenderer {
  /** A PNG. */
  still(ask: Size & { when: When }): Promise<string>;
  /** A PNG so far into auto-run; null if it is the same as the last. */
  frame(ask: Size & { seconds: number }): Promise<string | null>;
  /** A JPEG, or a PNG, of the step with its fades settled, and its words. */
  poster(ask: Size & { step: Step; png?: boolean }): Promise<{ picture: string; lines: SeenLine[] }>;
  /** Loads the show's items from index `from` up to `to`, and gives all answers so far. */
  survey(ask: { from: number; to: number }): Promise<Survey>;
}
