/** Decodes one page of a TIFF for a volume. Grey keeps its stored numbers, and colours get 8 bits. */
import type { Problem } from '../../../../schema/diagnostics/diagnostic.ts';
import type { Directory } from '../../picture/tiff/directory.ts';
import type { Layout } from '../../picture/tiff/layout.ts';
import { readSamples } from '../../picture/tiff/segments.ts';
import { decodePage, subfileFlagsOf } from '../../picture/tiff/tiff.ts';
import type { Samples } from '../../picture/tiff/unpack.ts';
import { fewerBitsNote } from '../common/notes.ts';
import { channelsOf, storedValuesOptions } from '../common/picture-voxels.ts';
import type { Voxels } from '../description.ts';

/** Returns the pages of a file, without its thumbnails and masks. */
export function pagesOf(directories: readonly [Directory, ...Directory[]]): [Directory, ...Directory[]] {
  const [first = directories[0], ...others] = directories.filter((directory) => subfileFlagsOf(directory) === 0);
  return [first, ...others];
}

export function channelCountOf({ model, alphaSample }: Layout): Voxels['channels'] {
  if (alphaSample >= 0) return 4;
  return model === 'blackIsZero' || model === 'whiteIsZero' ? 1 : 3;
}

/** Returns the samples with the top row first. */
export async function readPage(page: Directory, layout: Layout, notes: Problem[]): Promise<Samples> {
  const channels = channelCountOf(layout);
  if (channels === 1) return (await readSamples(page, layout)).colors;
  if (layout.bits > 8) notes.push(fewerBitsNote());
  return channelsOf(await decodePage(page, storedValuesOptions(page.path), notes), channels);
}
