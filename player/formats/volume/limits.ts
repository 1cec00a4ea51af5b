import { ProblemError } from '../../../schema/diagnostics/diagnostic.ts';
import type { Triple } from './description.ts';

const MOST_BYTES = 2 ** 31 - 2 ** 21;
const LONGEST_SIDE = 16_384;

/** Makes the error for a volume that cannot be read. `cause` is a clause, which quotes no name and no header. */
export function unreadableVolume(cause: string, advice = 'Export or copy it again.'): ProblemError {
  return new ProblemError('volume-unreadable', `The volume cannot be read: ${cause}.`, advice);
}

/** Throws if voxels of this size are past the limits. A reader calls it before it allocates them. */
export function checkSize(size: Triple, bytesPerVoxel: number): void {
  if (!size.every((count) => Number.isInteger(count) && count > 0))
    throw unreadableVolume('its header gives a size that is not a whole number above 0');
  if (Math.max(...size) <= LONGEST_SIDE && size[0] * size[1] * size[2] * bytesPerVoxel <= MOST_BYTES) return;
  throw new ProblemError(
    'volume-too-large',
    `The volume has ${size.join(' × ')} voxels. The limits are ${LONGEST_SIDE} along a side and 2 GB in all.`,
    'Crop it or resample it, for example in 3D Slicer or Fiji.',
  );
}
