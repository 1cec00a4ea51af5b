/** Reads a DICOM file, or a folder of them. It reads every header first, and then the pixels of one series only. */
import { ProblemError } from '../../../../schema/diagnostics/diagnostic.ts';
import { spansSpace } from '../common/grid.ts';
import { overlapped } from '../common/overlap.ts';
import type { VolumeDescription } from '../description.ts';
import { checkSize, unreadableVolume } from '../limits.ts';
import type { VolumeFile, VolumeReader } from '../source.ts';
import { isDicom } from './detect.ts';
import { imageOf, isCutShort } from './header/image.ts';
import { FIRST_READ, readHeader, type Skipped } from './header/parse.ts';
import { MOST_FRAMES, type Slice, slicesOf } from './header/slices.ts';
import { readVoxels } from './pixels/voxels.ts';
import { chooseStack } from './stack/choice.ts';
import { NOTES } from './stack/notes.ts';
import { placementOf } from './stack/placement.ts';
import type { Stack } from './stack/series.ts';

/** The headers count for this much of the progress. */
const HEADER_SHARE = 0.25;

async function readSlices(file: VolumeFile): Promise<Slice[] | Skipped> {
  const firstBytes = await file.read(0, FIRST_READ);
  const header = isDicom(firstBytes) ? await readHeader(file, firstBytes) : 'stray';
  if (typeof header === 'string') return header;
  try {
    const image = imageOf(header);
    if (image.columns === 0 || image.rows === 0) return 'damaged';
    if (image.frameCount > MOST_FRAMES && !isCutShort(image))
      checkSize([image.columns, image.rows, image.frameCount], 1);
    return slicesOf(image, header.attributes);
  } catch (error) {
    if (error instanceof ProblemError) throw error;
    // The parser throws on a damaged sequence that it reads late, and its errors may quote the header.
    return 'damaged';
  }
}

async function readStack(stack: Stack, onProgress: (fraction: number) => void): Promise<VolumeDescription> {
  const placement = placementOf(stack);
  if (!spansSpace(placement.grid.steps))
    throw unreadableVolume('the positions or the spacing of its slices make no sense');
  const { voxels, notes } = await readVoxels(placement, onProgress);
  const { image, intercept } = placement.slices[0] as Slice;
  return {
    format: 'dicom',
    voxels,
    grid: placement.grid,
    modality: image.modality,
    rescaleIntercept: intercept,
    inverted: image.photometric === 'MONOCHROME1',
    notes: [...notes, ...placement.notes],
  };
}

export const readDicom: VolumeReader = async (source) => {
  const results: (Slice[] | Skipped)[] = [];
  for await (const result of overlapped(source.files, readSlices)) {
    results.push(result);
    source.onProgress((HEADER_SHARE * results.length) / source.files.length);
  }
  const slices = results.flatMap((result) => (typeof result === 'string' ? [] : result));
  const damaged = results.filter((result) => result === 'damaged').length;
  if (slices.length === 0) {
    if (damaged > 0) throw unreadableVolume('its DICOM header is damaged or cut short');
    throw unreadableVolume(
      'it has no DICOM image, only such files as an index, a report or a plan',
      'Name the folder that holds the slices.',
    );
  }
  const choice = chooseStack(slices, source.options);
  try {
    const volume = await readStack(choice.stack, (done) => source.onProgress(HEADER_SHARE + (1 - HEADER_SHARE) * done));
    const skipped = damaged > 0 ? [NOTES.damagedFiles(damaged)] : [];
    return { ...volume, notes: [...choice.notes, ...skipped, ...volume.notes] };
  } catch (error) {
    if (!(error instanceof ProblemError && choice.advice)) throw error;
    throw new ProblemError(error.problem.code, error.message, `${error.problem.advice} ${choice.advice}`);
  }
};
