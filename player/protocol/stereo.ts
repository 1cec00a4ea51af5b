/**
 * These settings say how the two eyes' pictures reach the display. The host resolves them, and keys change them in the
 * page.
 */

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
  /** This is true if the left eye has the left half, or the top half. */
  readonly leftEyeFirst: boolean;
  readonly gapPixels: number;
}

export interface Stereo {
  readonly on: boolean;
  readonly mode: StereoMode;
  readonly eyeSeparationMetres: number;
  /** If this is true, each eye's picture goes where the other's would. */
  readonly swapped: boolean;
  /** This is true if the frustums are sheared to meet on the slide. A headset's are not. */
  readonly converged: boolean;
  readonly horizontalSplit: Split;
  readonly verticalSplit: Split;
  /**
   * This is true if the display stretches each half of a split to its whole size. With null, the window's shape
   * decides.
   */
  readonly squeezed: boolean | null;
}

/** These are Present3D's defaults. */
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
