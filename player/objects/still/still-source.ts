import type { Texture } from 'three';
import type { Size } from '../../../schema/show/size.ts';
import type { AlphaKind } from '../../scene/quad.ts';

/** How many of the screen's pixels a picture covers. */
export interface Coverage {
  /** Tells one coverage from another, in cache keys. */
  readonly key: string;
  /** Screen pixels for each of the picture's own. */
  scaleFor(natural: Size): number;
}

/** The pixels of a picture that does not change with time. */
export interface StillSource {
  readonly natural: Size;
  readonly texture: Texture;
  readonly alpha: AlphaKind;
  refine(coverage: Coverage): Promise<void>;
  dispose(): void;
}
