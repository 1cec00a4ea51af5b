/** Describes a volume for `p3d info`. */

import { NOT_DECODED } from '../../../formats/volume/common/notes.ts';
import { rangeOf } from '../../../formats/volume/common/range.ts';
import type { VolumeDescription, VoxelGrid, Voxels } from '../../../formats/volume/description.ts';

const FORMAT_NAMES: Record<VolumeDescription['format'], string> = {
  pictures: 'Stack of pictures',
  osg: 'OpenSceneGraph volume',
  dicom: 'DICOM scan',
  nrrd: 'NRRD scan',
  nifti: 'NIfTI scan',
  tiff: 'TIFF stack',
};
const MODALITY_NAMES = { ct: ', CT', mr: ', MRI', other: '' };
const CHANNEL_NAMES = { 1: 'grey', 3: 'RGB', 4: 'RGBA' };

/** Six digits hide the rounding errors of 32-bit numbers, but a whole number keeps all of its own. */
const rounded = (value: number): number => (Number.isInteger(value) ? value : Number(value.toPrecision(6)));

function valueRangeOf({ samples, slope, intercept }: Voxels): string {
  return rangeOf(samples)
    .map((sample) => rounded(sample * slope + intercept))
    .join(' to ');
}

function gridLines({ steps, inMillimetres }: VoxelGrid, { size }: Voxels): string[] {
  const spacing = steps.map((step) => Math.hypot(...step));
  const lengths = (values: readonly number[]): string =>
    values.map(rounded).join(' × ') + (inMillimetres ? ' mm' : ', in no stated unit');
  const extent = spacing.map((length, axis) => length * (size[axis] as number));
  return [`Spacing: ${lengths(spacing)}`, `Extent: ${lengths(extent)}`];
}

export function describeVolume({ format, modality, voxels, grid, notes }: VolumeDescription): string[] {
  const { size, channels, samples } = voxels;
  const isDecoded = !notes.some(({ code }) => code === NOT_DECODED);
  return [
    FORMAT_NAMES[format] + MODALITY_NAMES[modality ?? 'other'],
    `Size: ${size.join(' × ')} voxels, ${CHANNEL_NAMES[channels]}, ${samples.BYTES_PER_ELEMENT * 8} bits`,
    ...(grid ? gridLines(grid, voxels) : ['Spacing: not given, so the voxels fill a cube']),
    ...(isDecoded ? [`Values: ${valueRangeOf(voxels)}${modality === 'ct' ? ' HU' : ''}`] : []),
  ];
}
