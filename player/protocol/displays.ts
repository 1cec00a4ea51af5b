/** A room of screens. Lengths are in metres, with X to the right, Y ahead and Z up. */
import type { Vec3 } from '../../schema/show/show.ts';

export type Corner = readonly [x: number, y: number];

export interface Blend {
  /** Each is the share of the picture, from that edge, that another projector also lights. */
  readonly left: number;
  readonly right: number;
  readonly bottom: number;
  readonly top: number;
  readonly gamma: number;
}

export interface Viewport {
  readonly name: string;
  /** In fractions of the window, from its lower left. */
  readonly area: readonly [x: number, y: number, width: number, height: number];
  /** `both` follows the stereo mode. */
  readonly eye: 'left' | 'right' | 'both';
  readonly screen: { readonly lowerLeft: Vec3; readonly lowerRight: Vec3; readonly upperLeft: Vec3 };
  /** Where the picture's corners go, in fractions of the viewport: anticlockwise from the lower left. */
  readonly keystone: readonly [Corner, Corner, Corner, Corner];
  readonly blend: Blend;
}

export interface DisplayWindow {
  readonly name: string;
  /** In pixels. Without a position, it fills a screen of the desktop. */
  readonly position: Corner | null;
  readonly size: { readonly width: number; readonly height: number };
  readonly screen: number | null;
  readonly viewports: readonly Viewport[];
}

export interface Displays {
  readonly head: Vec3;
  /** Without it, the slide has the show's own size, straight ahead of the head. */
  readonly slide: { readonly center: Vec3; readonly height: number; readonly width: number | null } | null;
  /** At least one. */
  readonly windows: readonly DisplayWindow[];
}

export const SQUARE: Viewport['keystone'] = [
  [0, 0],
  [1, 0],
  [1, 1],
  [0, 1],
];
