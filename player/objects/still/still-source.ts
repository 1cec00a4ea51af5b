import type { Texture } from 'three';
import type { Size } from '../../../schema/show/size.ts';
import type { AlphaKind } from '../../scene/quad.ts';

/** Describes how many screen pixels a picture covers, which decides the size that it is decoded at. */
export interface Coverage {
  /** Identifies this coverage in cache keys. */
  readonly key: string;
  /** Returns the number of screen pixels across one pixel of a picture whose full size is `natural`. */
  scaleFor(natural: Size): number;
}

/** The texture of a picture that does not change with time. */
export interface StillSource {
  readonly natural: Size;
  readonly texture: Texture;
  readonly alpha: AlphaKind;
  /** Decodes the picture again if its texture is too small, or much too large, for the new coverage. */
  refine(coverage: Coverage): Promise<void>;
  dispose(): void;
}

/** A picture that is opened only for its size is decoded as small as it can be. */
export const SMALLEST: Coverage = { key: 'smallest', scaleFor: ({ width }) => 16 / width };
