/** These are the parts of Graphviz's JSON output that are used. Lengths are in points, and y points up. */
import type { Point } from '../common/path-data.ts';

/** A capital letter fills an ellipse, a polygon or a spline, and a small one only strokes it. `L` is a polyline. */
export type ShapeOperation =
  | { readonly op: 'E' | 'e'; readonly rect: readonly [x: number, y: number, radiusX: number, radiusY: number] }
  | { readonly op: 'P' | 'p' | 'B' | 'b' | 'L'; readonly points: readonly Point[] };

export interface TextOperation {
  readonly op: 'T';
  readonly pt: Point;
  readonly align: 'l' | 'c' | 'r';
  readonly width: number;
  readonly text: string;
}

/** `C` sets the fill and `c` the pen. A gradient has `stops` in place of `color`. */
export interface ColorOperation {
  readonly op: 'C' | 'c';
  readonly color?: string;
  readonly stops?: readonly { readonly color: string }[];
}

export type Operation =
  | ShapeOperation
  | TextOperation
  | ColorOperation
  | { readonly op: 'F'; readonly size: number; readonly face: string }
  | { readonly op: 't'; readonly fontchar: number }
  | { readonly op: 'S'; readonly style: string }
  | { readonly op: 'I' };

/** These hold an object's outline, the arrows at its tail and head, and its labels, in the order of drawing. */
export const OPERATION_LISTS = ['_draw_', '_tdraw_', '_hdraw_', '_ldraw_', '_tldraw_', '_hldraw_'] as const;

/** This is a graph, a subgraph, a node or an edge, with its attributes. */
export type GraphObject = { readonly [list in (typeof OPERATION_LISTS)[number]]?: readonly Operation[] } & {
  readonly shape?: string;
  readonly style?: string;
  readonly fillcolor?: string;
  readonly bgcolor?: string;
};

export type Layout = GraphObject & {
  /** This is the bounding box, as "left,bottom,right,top". */
  readonly bb?: string;
  /** This many subgraphs come first in `objects`, and the nodes follow them. */
  readonly _subgraph_cnt: number;
  readonly objects?: readonly GraphObject[];
  readonly edges?: readonly GraphObject[];
};

/** These are the bits of a `fontchar`. */
export const FONT_FLAGS = { bold: 1, italic: 2, underline: 4, superscript: 8, subscript: 16, strike: 32, overline: 64 };

/** A drawing has no gradients, so a gradient gives its first colour. */
export function colorOf(operation: ColorOperation): string | undefined {
  return operation.color ?? operation.stops?.[0]?.color;
}
