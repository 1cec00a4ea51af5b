import type { Problem } from '../../../../schema/diagnostics/diagnostic.ts';
import { readDirectories } from '../../picture/tiff/directory.ts';
import { type Layout, layoutOf } from '../../picture/tiff/layout.ts';
import { levelsOf, rangeOfType } from '../../picture/tiff/range.ts';
import type { Samples as StoredSamples } from '../../picture/tiff/unpack.ts';
import { warning } from '../common/notes.ts';
import { flipRows, pictureVoxels } from '../common/picture-voxels.ts';
import type { Samples } from '../description.ts';
import { channelCountOf, pagesOf, readPage } from '../tiff/page.ts';
import type { Slice } from './slice.ts';

/** Maps the range of the stored type to the values from 0 to 1. */
function greyLevelsOf(stored: StoredSamples, layout: Layout): Samples {
  const range = rangeOfType(layout);
  const [low, high] = layout.model === 'whiteIsZero' ? [range.high, range.low] : [range.low, range.high];
  if (stored.BYTES_PER_ELEMENT <= 2) return levelsOf(stored, { low, high }) as Samples;
  // Wide integers count from 0, since a float could not tell apart small values that lie around one half.
  const zero = layout.type === 'signed' ? 0 : low;
  const levels = new Float32Array(stored.length);
  for (let at = 0; at < levels.length; at++) {
    const level = Math.fround(((stored[at] as number) - zero) / (high - low));
    levels[at] = Number.isFinite(level) ? level : level > 0 ? 1 : 0;
  }
  return levels;
}

export async function decodeTiffSlice(bytes: Uint8Array, path: string): Promise<Slice> {
  const [page, ...others] = pagesOf(readDirectories(bytes, path));
  const notes: Problem[] = [];
  if (others.length > 0) {
    const message = 'A slice is a TIFF of several pages, and only its first page is used.';
    notes.push(warning('volume-part', message, 'To show the pages of one file as a volume, name that file alone.'));
  }
  const layout = layoutOf(page);
  const [channels, stored] = [channelCountOf(layout), await readPage(page, layout, notes)];
  const samples = channels === 1 ? greyLevelsOf(stored, layout) : (stored as Samples);
  return { voxels: flipRows(pictureVoxels([layout.width, layout.height, 1], channels, samples)), notes };
}
