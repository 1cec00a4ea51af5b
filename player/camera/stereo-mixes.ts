/** Describes the stereo modes that combine both eyes' pictures over the whole canvas: anaglyph and interlaced. */
import type { Stereo, StereoMode } from '../protocol/stereo.ts';

/** A 3×3 matrix in row-major order, which maps one eye's red, green and blue to the output's. */
type ColorMatrix = readonly [number, number, number, number, number, number, number, number, number];

export type StereoMix =
  | {
      readonly kind: 'colors';
      readonly left: ColorMatrix;
      readonly right: ColorMatrix;
      readonly inLinearLight: boolean;
    }
  /** Counting from the top left, a pixel is the right eye's if column · `columns` + row · `rows` + `shift` is odd. */
  | { readonly kind: 'pixels'; readonly columns: 0 | 1; readonly rows: 0 | 1; readonly shift: 0 | 1 };

// The Dubois matrices are Eric Dubois's least-squares projections for LCD displays (2009).
const MIXES: Partial<Record<StereoMode, StereoMix>> = {
  ANAGLYPHIC: {
    kind: 'colors',
    left: [1, 0, 0, 0, 0, 0, 0, 0, 0],
    right: [0, 0, 0, 0, 1, 0, 0, 0, 1],
    inLinearLight: false,
  },
  DUBOIS_RED_CYAN: {
    kind: 'colors',
    left: [0.437, 0.449, 0.164, -0.062, -0.062, -0.024, -0.048, -0.05, -0.017],
    right: [-0.011, -0.032, -0.007, 0.377, 0.761, 0.009, -0.026, -0.093, 1.234],
    inLinearLight: true,
  },
  DUBOIS_GREEN_MAGENTA: {
    kind: 'colors',
    left: [-0.062, -0.158, -0.039, 0.284, 0.668, 0.143, -0.015, -0.027, 0.021],
    right: [0.529, 0.705, 0.024, -0.016, -0.015, -0.065, 0.009, 0.075, 0.937],
    inLinearLight: true,
  },
  DUBOIS_AMBER_BLUE: {
    kind: 'colors',
    left: [1.062, -0.205, 0.299, -0.026, 0.908, 0.068, -0.038, -0.173, 0.022],
    right: [-0.016, -0.123, -0.017, 0.006, 0.062, -0.017, 0.094, 0.185, 0.911],
    inLinearLight: true,
  },
  HORIZONTAL_INTERLACE: { kind: 'pixels', columns: 0, rows: 1, shift: 0 },
  VERTICAL_INTERLACE: { kind: 'pixels', columns: 1, rows: 0, shift: 0 },
  CHECKERBOARD: { kind: 'pixels', columns: 1, rows: 1, shift: 1 },
};

export function stereoMixOf({ on, mode }: Stereo): StereoMix | null {
  return (on && MIXES[mode]) || null;
}
