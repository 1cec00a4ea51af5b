/**
 * The host typesets formulas, graphs and code, and the page draws the plain data that comes back. So the page loads no
 * TeX, Graphviz or grammar, and nothing in a show's text can become markup.
 */
import type { Problem } from '../../../schema/diagnostics/diagnostic.ts';

/** A piece is a formula, a graph or a block of code. */
export type Piece =
  /** A `display` formula stands on a line of its own. */
  | { readonly kind: 'math'; readonly source: string; readonly display: boolean }
  /** A `themed` graph takes the theme's colours. Any other has Graphviz's own look, black on white. */
  | { readonly kind: 'graph'; readonly source: string; readonly themed: boolean }
  | { readonly kind: 'code'; readonly source: string; readonly language: string };

/** A role stands for one of the theme's colours, and `#rrggbb` or `#rrggbbaa` for one that the author chose. */
export type Paint = 'text' | 'muted' | 'accent' | 'surface' | 'background' | `#${string}`;

export interface PathShape {
  readonly kind: 'path';
  /** This is SVG path data, as `Path2D` takes it. */
  readonly data: string;
  /** This takes the path's coordinates, and the lengths of its stroke, to the drawing's. */
  readonly transform: readonly [a: number, b: number, c: number, d: number, e: number, f: number];
  readonly fill?: Paint;
  readonly stroke?: Paint;
  readonly strokeWidth?: number;
  readonly dashes?: readonly number[];
}

/** The page draws a label in the theme's font, and makes it smaller if it would be wider than `width`. */
export interface LabelShape {
  readonly kind: 'label';
  readonly text: string;
  /** This is the left end, the middle or the right end of the baseline, as `align` says. */
  readonly x: number;
  readonly y: number;
  readonly align: 'left' | 'center' | 'right';
  readonly size: number;
  readonly width: number;
  readonly fill: Paint;
  readonly bold?: boolean;
  readonly italic?: boolean;
  readonly monospace?: boolean;
}

/** Lengths are in ems of the drawing's ordinary text. The origin is the top left corner, and y points down. */
export interface Drawing {
  readonly width: number;
  readonly height: number;
  /** The distance from the top down to a formula's baseline. */
  readonly baseline: number;
  readonly shapes: readonly (PathShape | LabelShape)[];
  /** The characters that a formula's outlines stand for, by which it can be found in a PDF. */
  readonly words: string;
}

export type TokenRole =
  'plain' | 'comment' | 'keyword' | 'string' | 'number' | 'function' | 'type' | 'added' | 'removed';

export interface CodeToken {
  readonly text: string;
  readonly role: TokenRole;
}

/** `offset` is the index in the piece's `source` at which the fault lies. It is −1 for a fault in `language`. */
export type PieceProblem = Problem & { readonly offset: number };

/** A piece that could not be typeset has neither `drawing` nor `lines`. The page then shows its source. */
export interface Typeset {
  readonly drawing?: Drawing;
  /** The tokens of each line of code. Joined, they are exactly that line. */
  readonly lines?: readonly (readonly CodeToken[])[];
  readonly problems: readonly PieceProblem[];
}

/** Returns the key under which a piece is cached, and under which an exported site stores it. */
export function pieceKey(piece: Piece): string {
  const manner = piece.kind === 'math' ? piece.display : piece.kind === 'graph' ? piece.themed : piece.language;
  return `${piece.kind} ${manner}\n${piece.source}`;
}
