/** Puts into words what is special about a movie's picture, for the terminal, `p3d check` and `p3d info`. */
import type { Problem } from '../../../../schema/diagnostics/diagnostic.ts';
import type { ItemId, Show } from '../../../../schema/show/show.ts';
import type { PackedViews, StereoTag } from '../../../protocol/media/stereo-tag.ts';
import type { FileAccess } from '../files/file-access.ts';
import { isMovieOrSound } from '../files/kinds.ts';
import { locate } from '../files/search.ts';
import { hdrName } from './hdr.ts';
import { probeMovie, type VideoFacts } from './probe.ts';

/** Returns the value of the `stereo` attribute that means the same as the tag. */
function attributeOf({ direction, first, halfSize }: PackedViews): string {
  const order = direction === 'across' ? ['left', 'right'] : ['top', 'bottom'];
  return (first === 'left' ? order : order.reverse()).join('-') + (halfSize ? ' half' : '');
}

function stereoName(tag: StereoTag): string {
  return 'unsupported' in tag ? `stereo views ${tag.unsupported}, shown flat` : `stereo ${attributeOf(tag)}`;
}

/** Describes each picture whose movie is HDR, or stereo by its own tags. Movies on the network are not looked at. */
export async function movieTraitsOf(show: Show, { search }: FileAccess): Promise<Map<ItemId, string>> {
  const videos = new Map<string, VideoFacts | null>();
  const videoIn = async (name: string): Promise<VideoFacts | null> => {
    const { source, type } = await locate(name, { ...search, offline: true });
    return type && isMovieOrSound(type) ? (await probeMovie(source)).video : null;
  };
  const traits = new Map<ItemId, string>();
  for (const item of show.items) {
    if (item.kind !== 'picture' || item.left.kind !== 'image') continue;
    const { name } = item.left.file;
    if (!videos.has(name)) videos.set(name, await videoIn(name).catch(() => null));
    const { hdr, onlyDolbyColors, stereo } = videos.get(name) ?? {};
    const names = [
      hdr && hdrName(hdr),
      onlyDolbyColors && 'Dolby Vision, not tone-mapped',
      stereo && !item.right && !item.packing && stereoName(stereo),
    ];
    traits.set(item.id, names.filter(Boolean).join(', '));
  }
  return traits;
}

export function stereoNote(location: string, views: PackedViews): Problem {
  return {
    code: 'movie-stereo',
    severity: 'note',
    message: `${location} is tagged as stereo, so it is shown as with stereo="${attributeOf(views)}"`,
    advice: 'If that is wrong, give it a stereo attribute. stereo="off" shows the whole frame.',
  };
}

export function dolbyColorsWarning(location: string): Problem {
  return {
    code: 'movie-hdr-unsupported',
    severity: 'warning',
    message: `${location} is Dolby Vision with no HLG or HDR10 base layer. It cannot be tone-mapped, so its colours are wrong`,
    advice: 'Export it again as SDR, HLG or HDR10.',
  };
}
