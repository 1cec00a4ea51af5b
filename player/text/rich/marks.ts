/**
 * Rich text is laid out into marks, which a canvas can draw at any size. Lengths are in ems of the text's ordinary size,
 * from its top left corner, and y points down.
 */
import type { Color } from '../../../schema/show/show.ts';
import type { Size } from '../../../schema/show/size.ts';
import type { Drawing, Paint, Piece, TokenRole, Typeset } from '../../protocol/media/typeset.ts';
import { ALIGN_FRACTION } from '../layout.ts';

/** A name stands for a colour of the palette. */
export type Ink = Paint | TokenRole | 'panel' | 'line' | 'stress' | 'scrim' | Color;

export interface Font {
  readonly role: 'title' | 'body' | 'code';
  readonly bold: boolean;
  readonly italic: boolean;
}

/** What the layout must know of fonts, pieces and pictures. The page and `p3d check` each supply their own. */
export interface Measurer {
  /** Returns the width of a string, in ems of the font. */
  advance(text: string, font: Font): number;
  typeset(piece: Piece): Typeset | undefined;
  /** Returns null for a picture that cannot be shown. Its description is then shown instead. */
  pictureSize(name: string): Size | null;
}

export interface Area extends Size {
  readonly x: number;
  readonly y: number;
}

interface WordsMark extends Area {
  readonly kind: 'words';
  readonly text: string;
  /** The distance from `y` down to the baseline. */
  readonly ascent: number;
  readonly size: number;
  readonly font: Font;
  readonly ink: Ink;
  readonly rightToLeft: boolean;
}

export type Mark =
  | WordsMark
  | (Area &
      (
        | { readonly kind: 'fill'; readonly ink: Ink; readonly radius: number }
        | { readonly kind: 'drawing'; readonly drawing: Drawing; readonly ink: Ink }
        | { readonly kind: 'picture'; readonly name: string }
        /** A whole line in reading order, for the searchable text of a PDF. `y` is its baseline and `height` its em. */
        | { readonly kind: 'line'; readonly text: string }
        | { readonly kind: 'link'; readonly address: string }
      ));

/** Some marks with the room that they take. */
export interface Laid {
  readonly marks: readonly Mark[];
  readonly height: number;
  /** The width that is used, which is at most the width that was offered. */
  readonly width: number;
  /** The width that its code, tables and displayed formulas need in order to keep their size. */
  readonly rigidWidth: number;
  /** The distance from the top down to the first baseline. */
  readonly baseline: number;
  /** This is true if something did not fit the width at the smallest size allowed. */
  readonly tooWide: boolean;
}

/** How a block is to be set. A block hands this on, with changes, to the blocks inside it. */
export interface Setting {
  readonly measurer: Measurer;
  readonly width: number;
  readonly size: number;
  /** Code, a table or a formula that is too wide may shrink by this factor at the most. */
  readonly minScale: number;
  readonly font: Font;
  readonly ink: Ink;
  /** The distance between baselines, in ems of `size`. */
  readonly leading: number;
  /** With `start`, the direction of the words decides between left and right. */
  readonly align: 'start' | 'left' | 'center' | 'right';
  /** Whether lines are made about equally long, so that a title does not end in one short word. */
  readonly balanced: boolean;
  /** The number of lists around the block. */
  readonly depth: number;
  /** The most height that a picture with a line of its own may take. */
  readonly pictureHeight: number;
}

export const NOTHING: Laid = { marks: [], height: 0, width: 0, rigidWidth: 0, baseline: 0, tooWide: false };

export function moved(marks: readonly Mark[], right: number, down: number): Mark[] {
  return marks.map((mark) => ({ ...mark, x: mark.x + right, y: mark.y + down }));
}

export function fill(ink: Ink, x: number, y: number, width: number, height: number, radius = 0): Mark {
  return { kind: 'fill', ink, x, y, width, height, radius };
}

/** Returns the x at which something of `width` starts. */
export function alignedX(
  { align, width: room }: Pick<Setting, 'align' | 'width'>,
  width: number,
  rightToLeft = false,
): number {
  const side = align === 'start' ? (rightToLeft ? 'right' : 'left') : align;
  return (room - width) * ALIGN_FRACTION[side];
}

/** Puts each part below the one before, with `gapBefore` between them. */
export function stacked(parts: readonly Laid[], gapBefore: (index: number) => number): Laid {
  const marks: Mark[] = [];
  let [height, width, rigidWidth] = [0, 0, 0];
  for (const [index, part] of parts.entries()) {
    if (index > 0) height += gapBefore(index);
    for (const mark of moved(part.marks, 0, height)) marks.push(mark);
    height += part.height;
    [width, rigidWidth] = [Math.max(width, part.width), Math.max(rigidWidth, part.rigidWidth)];
  }
  return {
    marks,
    height,
    width,
    rigidWidth,
    baseline: parts[0]?.baseline ?? 0,
    tooWide: parts.some((part) => part.tooWide),
  };
}
