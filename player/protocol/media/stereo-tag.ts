/** What a movie's own tags say about the two views in it. The page and `p3d check` both act on this. */
import type { Problem } from '../../../schema/diagnostics/diagnostic.ts';
import type { Packing } from '../../../schema/show/show.ts';

export interface PackedViews extends Packing {
  /** The whole frame's width divided by its height. A browser may report another shape, because of the tag. */
  readonly frameAspect: number;
}

export interface UnsupportedViews {
  /** This completes the sentence "Its views are…". */
  readonly unsupported: string;
}

export type StereoTag = PackedViews | UnsupportedViews;

export function unsupportedStereo(path: string, { unsupported }: UnsupportedViews): Problem {
  return {
    code: 'movie-stereo-layout',
    severity: 'warning',
    message: `${path} is a stereo movie whose views are ${unsupported}. The player cannot separate them, so both eyes see the same picture`,
    advice: 'Convert it to side by side or top and bottom, or write stereo="off" to show it flat.',
  };
}
