/** Reads a stack of pictures as a volume. */
import { type Problem, ProblemError } from '../../../../schema/diagnostics/diagnostic.ts';
import { identifyPicture, type PictureFormat } from '../../picture/identify.ts';
import { distinct, warning } from '../common/notes.ts';
import { overlapped } from '../common/overlap.ts';
import type { VolumeDescription } from '../description.ts';
import { unreadableVolume } from '../limits.ts';
import type { VolumeFile } from '../source.ts';
import { decodeSlice, type SliceContext } from './decode-slice.ts';
import type { Slice } from './slice.ts';
import { SliceStack } from './stack.ts';

/** Returns null for a file that is not made of pixels. Throws for a picture whose header is damaged. */
function formatOf(bytes: Uint8Array, path: string): PictureFormat | null {
  try {
    const format = bytes.length === 0 ? null : identifyPicture(bytes, path);
    return format === 'svg' ? null : format;
  } catch (error) {
    if (error instanceof ProblemError && error.problem.code === 'picture-format') return null;
    throw error;
  }
}

export async function readSlices(files: readonly VolumeFile[], context: SliceContext): Promise<VolumeDescription> {
  const read = async (file: VolumeFile, index: number): Promise<Slice | null> => {
    const [head, path] = [await file.read(), `slice ${index + 1}`];
    const format = formatOf(head, path);
    return format && decodeSlice({ file, head }, format, path, context);
  };
  const stack = new SliceStack(files.length);
  const notes: Problem[] = [];
  let done = 0;
  for await (const slice of overlapped(files, read)) {
    if (slice) stack.add(slice.voxels);
    notes.push(...(slice?.notes ?? []));
    context.source.onProgress(++done / files.length);
  }
  if (stack.count === 0) throw unreadableVolume('none of its files is a picture in a known format');
  if (stack.count < files.length) {
    const message = `${files.length - stack.count} of the volume's ${files.length} slices cannot be read as pictures, and the rest are stacked without them.`;
    notes.push(warning('volume-skipped-files', message, 'Copy the slices again from their source.'));
  }
  const voxels = stack.finish();
  if (stack.hasUnequalSizes) {
    const message = `The volume's slices differ in size, so each is centred in ${voxels.size[0]} × ${voxels.size[1]} pixels.`;
    notes.push(warning('volume-slice-sizes', message, 'Check that the folder or pattern holds only the slices.'));
  }
  return { format: 'pictures', voxels, grid: null, modality: null, notes: distinct(notes) };
}
