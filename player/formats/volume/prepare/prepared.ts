/** Defines a volume as the page draws it. The decoder worker makes it from what a reader returns. */
import type { Problem } from '../../../../schema/diagnostics/diagnostic.ts';
import type { ColorOperation, Preset, ValueWindow } from '../../../../schema/show/show.ts';
import type { Samples, StoredSettings, Triple, VolumeDescription } from '../description.ts';

/** Says what a graphics card can hold. */
export interface TextureLimits {
  readonly side: number;
  readonly bytes: number;
  /** These say whether it can interpolate 16-bit whole numbers, and 32-bit floats. It always can 16-bit floats. */
  readonly hasUint16: boolean;
  readonly hasFloat32: boolean;
}

export interface Preparation {
  readonly colorOperation: ColorOperation | null;
  readonly limits: TextureLimits;
}

/** Voxels whose last channel is their value. Only grey ones may have more than 8 bits. */
export interface Grid {
  readonly size: Triple;
  readonly channels: 1 | 4;
  readonly samples: Samples;
  /** A sample stands for the value `sample × slope + intercept`. */
  readonly slope: number;
  readonly intercept: number;
}

/** The least and the greatest value in each block of voxels. A block includes the first voxels of the next ones. */
export interface Blocks {
  /** The number of voxels from one block to the next. */
  readonly side: number;
  readonly size: Triple;
  readonly lows: Float32Array<ArrayBuffer>;
  readonly highs: Float32Array<ArrayBuffer>;
}

/** How to show the volume if the show does not say. */
export interface Suggestion {
  readonly preset: Preset;
  /** This window runs from the background to the brightest matter, without the few voxels that are brighter still. */
  readonly window: ValueWindow;
  /** This value best parts the matter from the background. */
  readonly level: number;
}

export interface PreparedVolume extends Pick<VolumeDescription, 'format' | 'grid' | 'inverted' | 'rescaleIntercept'> {
  readonly texture: Grid & { readonly isHalfFloat: boolean };
  /** This is a small copy of the values, which the page keeps for picking once the texture has been uploaded. */
  readonly coarse: Grid;
  readonly blocks: Blocks;
  /** `grid` places this many voxels, which are more than the texture has if it was reduced. */
  readonly gridSize: Triple;
  /** These are the least and the greatest value. */
  readonly range: ValueWindow;
  /** Without a window, these values count as 0 and 1. */
  readonly stretch: ValueWindow;
  readonly suggestion: Suggestion;
  readonly settings: StoredSettings;
  readonly notes: readonly Problem[];
}
