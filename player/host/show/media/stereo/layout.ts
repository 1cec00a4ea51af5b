import type { Packing } from '../../../../../schema/show/show.ts';
import type { UnsupportedViews } from '../../../../protocol/media/stereo-tag.ts';

/** How a tag says that the views are arranged. No tag says reliably whether they are squeezed. */
export type Layout = Pick<Packing, 'direction' | 'first'> | UnsupportedViews;

/** Reads part of a file. It returns fewer than `length` bytes at the file's end. */
export type ReadBytes = (length: number, offset: number) => Promise<Buffer>;

/** What a container knows about the stereo of its first video track. */
export interface ContainerTags {
  /** This is `mono` if a tag says that there is only one view, and null if there is no tag. */
  readonly layout: Layout | 'mono' | null;
  /** Returns the first NAL units of the track, which mean something only if it is H.264 or HEVC. */
  firstUnits(): Promise<Buffer[]>;
}

export const NO_TAGS: ContainerTags = { layout: null, firstUnits: async () => [] };

export const LAYOUTS = {
  leftRight: { direction: 'across', first: 'left' },
  rightLeft: { direction: 'across', first: 'right' },
  topBottom: { direction: 'down', first: 'left' },
  bottomTop: { direction: 'down', first: 'right' },
  checkerboard: { unsupported: 'mixed in a checkerboard' },
  rows: { unsupported: 'in alternate rows' },
  columns: { unsupported: 'in alternate columns' },
  frames: { unsupported: 'in alternate frames' },
  anaglyph: { unsupported: 'mixed as an anaglyph' },
  layers: { unsupported: 'in separate layers (MVC or MV-HEVC)' },
  mirrored: { unsupported: 'mirror images of each other' },
  other: { unsupported: 'in an unusual layout' },
} as const satisfies Record<string, Layout>;

/** Reads the XML of Google's Spherical Video, version 1, which both MP4 and Matroska can hold. */
export function sphericalLayout(xml: Buffer): Layout | null {
  const mode = /<GSpherical:StereoMode>\s*(left-right|top-bottom)\s*</i.exec(xml.toString('latin1'))?.[1];
  if (!mode) return null;
  return mode.toLowerCase() === 'left-right' ? LAYOUTS.leftRight : LAYOUTS.topBottom;
}
