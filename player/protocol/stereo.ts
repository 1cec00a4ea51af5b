/** How the two eyes reach the display. The host resolves it, and keys change it in the page. */

export const STEREO_MODES = [
  'ANAGLYPHIC',
  'DUBOIS_RED_CYAN',
  'DUBOIS_GREEN_MAGENTA',
  'DUBOIS_AMBER_BLUE',
  'HORIZONTAL_SPLIT',
  'VERTICAL_SPLIT',
  'HORIZONTAL_INTERLACE',
  'VERTICAL_INTERLACE',
  'CHECKERBOARD',
  'LEFT_EYE',
  'RIGHT_EYE',
] as const;

export type StereoMode = (typeof STEREO_MODES)[number];

export interface Split {
  /** Whether the left eye has the left, or top, half. */
  readonly leftEyeFirst: boolean;
  readonly gapPixels: number;
}

export interface Stereo {
  readonly on: boolean;
  readonly mode: StereoMode;
  readonly eyeSeparationMetres: number;
  /** Each eye's picture goes where the other's would. */
  readonly swapped: boolean;
  /** Whether the frustums are sheared to meet on the slide. A headset's are not. */
  readonly converged: boolean;
  readonly horizontalSplit: Split;
  readonly verticalSplit: Split;
  /** Whether the display stretches each half of a split to its whole size. Null goes by the window's shape. */
  readonly squeezed: boolean | null;
}

/** Present3D's defaults. */
export const MONO: Stereo = {
  on: false,
  mode: 'ANAGLYPHIC',
  eyeSeparationMetres: 0.05,
  swapped: false,
  converged: true,
  horizontalSplit: { leftEyeFirst: true, gapPixels: 0 },
  verticalSplit: { leftEyeFirst: true, gapPixels: 0 },
  squeezed: null,
};
