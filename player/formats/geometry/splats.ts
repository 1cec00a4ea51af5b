/** Defines how Gaussian splats are packed. The splat readers write this form, and the page's shader reads it. */

/** Each splat has this many 32-bit words in `Splats.words`, which is two texels. */
export const SPLAT_WORDS = 8;
/** The arrays are padded to whole rows of a texture that is this many texels wide. */
export const TEXTURE_WIDTH = 4096;
/** A colour channel c is stored as (c + 1) × `COLOR_STEPS` in ten bits, since training takes it outside 0 to 1. */
export const COLOR_STEPS = 255;
/** A standard deviation s is stored as ln(s) × `SCALE_STEPS` in a signed 16-bit number. */
export const SCALE_STEPS = 1024;
/** A coefficient h of a spherical harmonic is stored as h × `HARMONIC_STEPS` + 128 in a byte. */
export const HARMONIC_STEPS = 64;
/** These are the offsets of a splat's 16-bit numbers, among the 16 that its words make up. */
export const SHORTS = { rotation: 8, scales: 12, opacity: 15 } as const;
/** A quaternion's component or an opacity of 1 is stored as this. */
export const SHORT_ONE = 32767;

export interface Splats {
  readonly count: number;
  /**
   * A splat has its centre as three floats, relative to its mesh's `origin`, and its colour in one word. Eight signed
   * 16-bit numbers follow: a quaternion with w first, three standard deviations and the opacity.
   */
  readonly words: Uint32Array;
  /** This is the degree of the spherical harmonics, from 0 to 3. */
  readonly degree: number;
  /** Each splat has `degree` texels of 16 bytes here, which start with the red, green and blue of each harmonic. */
  readonly harmonics: Uint8Array;
  /** If this is set, the splats were trained to fade as they are widened to the size of a pixel. */
  readonly antialiased: boolean;
}

/** Returns the number of spherical harmonics up to a degree, without the constant one. */
export const harmonicCount = (degree: number): number => (degree + 1) ** 2 - 1;

export const paddedToRows = (texels: number): number => Math.ceil(texels / TEXTURE_WIDTH) * TEXTURE_WIDTH;
