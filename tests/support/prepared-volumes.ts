import { prepareVolume } from '../../player/formats/volume/prepare/prepare-volume.ts';

const LIMITS = { side: 2048, bytes: 2 ** 30, hasUint16: true, hasFloat32: true };

/** Returns the values that `valueAt` gives each voxel, with columns varying fastest. */
export function voxelValues([columns, rows, slices], valueAt) {
  return Array.from({ length: columns * rows * slices }, (_, at) =>
    valueAt(at % columns, Math.floor(at / columns) % rows, Math.floor(at / columns / rows)),
  );
}

/** Prepares a volume, which is a scan unless `format` says otherwise. */
export function prepared(
  size,
  samples,
  { channels = 1, slope = 1, intercept = 0, limits = {}, colorOperation = null, ...more } = {},
) {
  const description = {
    format: 'nrrd',
    voxels: { size, channels, samples, slope, intercept },
    grid: null,
    modality: null,
    notes: [],
    ...more,
  };
  return prepareVolume(description, { colorOperation, limits: { ...LIMITS, ...limits } });
}
