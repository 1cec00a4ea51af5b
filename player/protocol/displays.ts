/** These types describe a room of screens. Lengths are in metres, with X to the right, Y ahead and Z up. */
import type { Vec3 } from '../../schema/show/show.ts';

export type Corner = readonly [x: number, y: number];

/** This describes how a picture fades where it overlaps those of other projectors. */
interface Blend {
  /** Each side gives the fraction of the picture, from that edge, that another projector also lights. */
  readonly left: number;
  readonly right: number;
  readonly bottom: number;
  readonly top: number;
  readonly gamma: number;
}

export interface Viewport {
  readonly name: string;
  /** The area is in fractions of the window, from its lower left corner. */
  readonly area: readonly [x: number, y: number, width: number, height: number];
  /** With `both`, the stereo mode decides how the eyes are drawn. */
  readonly eye: 'left' | 'right' | 'both';
  readonly screen: { readonly lowerLeft: Vec3; readonly lowerRight: Vec3; readonly upperLeft: Vec3 };
  /** The picture's corners go to these points, in fractions of the viewport, anticlockwise from the lower left. */
  readonly keystone: readonly [Corner, Corner, Corner, Corner];
  readonly blend: Blend;
}

export interface DisplayWindow {
  readonly name: string;
  /** The position and the size are in pixels. A window without a position fills a screen of the desktop. */
  readonly position: Corner | null;
  readonly size: { readonly width: number; readonly height: number };
  readonly screen: number | null;
  readonly viewports: readonly Viewport[];
}

export interface Displays {
  readonly head: Vec3;
  /** If this is null, the slide has the show's own size and is straight ahead of the head. */
  readonly slide: { readonly center: Vec3; readonly height: number; readonly width: number | null } | null;
  /** There is at least one window. */
  readonly windows: readonly DisplayWindow[];
}

/** This keystone leaves the picture as it is. */
export const SQUARE: Viewport['keystone'] = [
  [0, 0],
  [1, 0],
  [1, 1],
  [0, 1],
];
