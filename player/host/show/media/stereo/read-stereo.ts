/** Finds out from a movie's own tags whether it is stereo, where each eye's view is, and what shape the views have. */
import type { VideoTrack } from 'mediainfo.js';
import type { Packing } from '../../../../../schema/show/show.ts';
import type { PackedViews, StereoTag } from '../../../../protocol/media/stereo-tag.ts';
import { aviTags } from './avi.ts';
import { framePackingLayout } from './frame-packing.ts';
import { type ContainerTags, LAYOUTS, type Layout, type ReadBytes } from './layout.ts';
import { matroskaTags } from './matroska.ts';
import { mp4Tags } from './mp4.ts';
import { transportStreamTags } from './transport-stream.ts';

type Arrangement = Pick<Packing, 'direction' | 'first'>;

/** The keys are MediaInfo's names. */
const CONTAINERS: Record<string, (read: ReadBytes) => Promise<ContainerTags>> = {
  'MPEG-4': mp4Tags,
  QuickTime: mp4Tags,
  Matroska: matroskaTags,
  WebM: matroskaTags,
  'MPEG-TS': transportStreamTags,
  BDAV: transportStreamTags,
  AVI: aviTags,
};

/** The shapes of ordinary screens lie between these, from 4:3 to the widest cinema. */
const [NARROWEST_SCREEN, WIDEST_SCREEN] = [1.3, 2.45];

const isNear = (value: number, other: number): boolean => Math.abs(value / other - 1) < 0.01;

async function layoutOf(read: ReadBytes, container: string, video: VideoTrack): Promise<Layout | null> {
  const tags = await CONTAINERS[container]?.(read);
  if (tags?.layout) return tags.layout === 'mono' ? null : tags.layout;
  const { Format: format, MultiView_Count: viewCount } = video;
  if (format !== 'AVC' && format !== 'HEVC') return null;
  const packed = tags && framePackingLayout(await tags.firstUnits(), format);
  return packed ?? (Number(viewCount) > 1 ? LAYOUTS.layers : null);
}

/**
 * Works out whether the views are squeezed. Most files do not say, so a frame that has the shape of an ordinary screen
 * is taken to hold two squeezed views of that shape.
 */
function shapeOf(
  { direction }: Arrangement,
  container: string,
  video: VideoTrack,
): Omit<PackedViews, keyof Arrangement> {
  const stored = (video.Width || 1) / (video.Height || 1);
  const stated = video.DisplayAspectRatio || stored;
  /** This is the factor from the frame's aspect ratio to that of each of its halves. */
  const halving = direction === 'across' ? 0.5 : 2;
  const isMatroska = CONTAINERS[container] === matroskaTags;
  // Matroska's display size is that of one view. But some writers always put the size of the frame there, and others
  // always put half of it, so those two values say nothing.
  const saysNothing = isNear(stated, stored) || (isMatroska && isNear(stated, stored * halving));
  if (isMatroska && !saysNothing) return { halfSize: false, frameAspect: stated / halving };
  const frameAspect = saysNothing ? stored : stated;
  const pixelsUndoSqueeze = isNear(frameAspect * halving, stored);
  const holdsTwoSquares = isNear(frameAspect * halving, 1);
  const isScreen = frameAspect > NARROWEST_SCREEN && frameAspect < WIDEST_SCREEN;
  return { halfSize: isScreen && !holdsTwoSquares && !pixelsUndoSqueeze, frameAspect };
}

/** The tags describe the frame as it is stored, and the browser shows it turned clockwise by the movie's rotation. */
function turned(views: PackedViews, quarterTurns: number): PackedViews {
  if (quarterTurns <= 0) return views;
  const { direction, first, frameAspect } = views;
  // The left half becomes the top half, but the top half becomes the right half.
  const arrangement: Arrangement =
    direction === 'across'
      ? { direction: 'down', first }
      : { direction: 'across', first: first === 'left' ? 'right' : 'left' };
  return turned({ ...views, ...arrangement, frameAspect: 1 / frameAspect }, quarterTurns - 1);
}

/** Returns null for a movie that is not stereo, or whose tags are damaged. `container` and `video` are MediaInfo's. */
export async function readStereo(read: ReadBytes, container: string, video: VideoTrack): Promise<StereoTag | null> {
  const layout = await layoutOf(read, container, video).catch((error: unknown) => {
    if (error instanceof RangeError) return null;
    throw error;
  });
  if (!layout || 'unsupported' in layout) return layout;
  return turned({ ...layout, ...shapeOf(layout, container, video) }, Math.round(Number(video.Rotation ?? 0) / 90) & 3);
}
