/** Divides a window into two halves for side-by-side or top-and-bottom stereo. */

import type { Size } from '../../schema/show/size.ts';
import type { Stereo } from '../protocol/stereo.ts';
import type { Rectangle } from './framing.ts';

export interface Halves {
  /** The left or top half comes first. */
  readonly areas: readonly [Rectangle, Rectangle];
  readonly leftEyeFirst: boolean;
  /** The factors by which each picture's width and height are squeezed, for a display that stretches them back. */
  readonly squeeze: Size;
}

/**
 * Along the split, a window up to `ONE_SLIDE` slides long has about the slide's shape, so its halves are squeezed. One
 * that is at least `TWO_SLIDES` long has room for both at their true shape.
 */
const [ONE_SLIDE, TWO_SLIDES] = [1.25, 1.6];
/** The range of aspect ratios that a single display has, from a 5:4 monitor to cinema's 2.39:1. */
const [NARROWEST_DISPLAY, WIDEST_DISPLAY] = [1.2, 2.45];

/**
 * Guesses whether the display expects squeezed halves. Between the two clear cases, such as with a 5:4 slide on a 16:9
 * television, it does if the window has the shape of a single display.
 */
function looksSqueezed(window: Size, slide: Size, across: boolean): boolean {
  const shape = window.width / window.height;
  const slides = (shape / (slide.width / slide.height)) ** (across ? 1 : -1);
  if (slides <= ONE_SLIDE || slides >= TWO_SLIDES) return slides <= ONE_SLIDE;
  return across ? shape <= WIDEST_DISPLAY : shape >= NARROWEST_DISPLAY;
}

/** Returns null unless stereo is on and its mode is a split. */
export function halvesOf(window: Size, slide: Size, stereo: Stereo): Halves | null {
  const across = stereo.mode === 'HORIZONTAL_SPLIT';
  if (!stereo.on || !(across || stereo.mode === 'VERTICAL_SPLIT')) return null;
  const { leftEyeFirst, gapPixels } = across ? stereo.horizontalSplit : stereo.verticalSplit;
  const length = across ? window.width : window.height;
  // The halves must be the same size for the eyes to line up, so an odd pixel is added to the gap.
  const half = Math.max(1, Math.floor((length - gapPixels) / 2));
  const size = across ? { width: half, height: window.height } : { width: window.width, height: half };
  const both = across ? { ...size, width: 2 * half } : { ...size, height: 2 * half };
  const squeezeFactor = (stereo.squeezed ?? looksSqueezed(both, slide, across)) ? 1 / 2 : 1;
  const at = (x: number, y: number): Rectangle => ({ x, y, ...size });
  return across
    ? { areas: [at(0, 0), at(length - half, 0)], leftEyeFirst, squeeze: { width: squeezeFactor, height: 1 } }
    : { areas: [at(0, length - half), at(0, 0)], leftEyeFirst, squeeze: { width: 1, height: squeezeFactor } };
}
