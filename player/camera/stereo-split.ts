/** The two halves of a window. */

import type { Size } from '../../schema/show/size.ts';
import type { Stereo } from '../protocol/stereo.ts';
import type { Rectangle } from './framing.ts';

export interface Halves {
  /** The left, or top, one first. */
  readonly areas: readonly [Rectangle, Rectangle];
  readonly leftEyeFirst: boolean;
  /** How much of its true width and height a picture keeps, for the display to stretch back. */
  readonly squeeze: Size;
}

/** How many slides long a window may be and still have "about the slide's shape", and from where it has room for two. */
const [ONE_SLIDE, TWO_SLIDES] = [1.25, 1.6];
/** Width over height, from an upright monitor's 5:4 to cinema's 2.39:1. */
const [NARROWEST_DISPLAY, WIDEST_DISPLAY] = [1.2, 2.45];

/** Between the two clear cases, such as a 5:4 slide on a 16:9 television, the window's own shape decides. */
function looksSqueezed(window: Size, slide: Size, across: boolean): boolean {
  const shape = window.width / window.height;
  const slides = (shape / (slide.width / slide.height)) ** (across ? 1 : -1);
  if (slides <= ONE_SLIDE || slides >= TWO_SLIDES) return slides <= ONE_SLIDE;
  return across ? shape <= WIDEST_DISPLAY : shape >= NARROWEST_DISPLAY;
}

/** Null unless the mode is a split. */
export function halvesOf(window: Size, slide: Size, stereo: Stereo): Halves | null {
  const across = stereo.mode === 'HORIZONTAL_SPLIT';
  if (!stereo.on || !(across || stereo.mode === 'VERTICAL_SPLIT')) return null;
  const { leftEyeFirst, gapPixels } = across ? stereo.horizontalSplit : stereo.verticalSplit;
  const length = across ? window.width : window.height;
  // Both the same size, or the eyes would not line up: an odd pixel joins the gap.
  const half = Math.max(1, Math.floor((length - gapPixels) / 2));
  const size = across ? { width: half, height: window.height } : { width: window.width, height: half };
  const both = across ? { ...size, width: 2 * half } : { ...size, height: 2 * half };
  const share = (stereo.squeezed ?? looksSqueezed(both, slide, across)) ? 1 / 2 : 1;
  const at = (x: number, y: number): Rectangle => ({ x, y, ...size });
  return across
    ? { areas: [at(0, 0), at(length - half, 0)], leftEyeFirst, squeeze: { width: share, height: 1 } }
    : { areas: [at(0, length - half), at(0, 0)], leftEyeFirst, squeeze: { width: 1, height: share } };
}
