/**
 * Defines the `.voxels` file, in which an exported site holds a volume. It is one gzip stream of these parts:
 *
 * 1. The eight letters of `MAGIC`.
 * 2. The version, and the length of the next part, each in 32 bits.
 * 3. The header, as JSON.
 * 4. The samples.
 *
 * All numbers are little-endian. The header has no free text, so it cannot carry a patient's details.
 */
import * as v from 'valibot';
import type { StoredSettings, VolumeDescription } from '../description.ts';

export const MAGIC = 'P3DVOXEL';
export const VERSION = 1;
export const PREFIX_BYTES = 16;

const finite = v.pipe(v.number(), v.finite());
const triple = v.tuple([finite, finite, finite]);
const setting = v.optional(finite);

/** Parsing drops every property that is not listed here. */
export const HEADER = v.object({
  format: v.picklist(['pictures', 'osg', 'dicom', 'nrrd', 'nifti', 'tiff']),
  voxels: v.object({
    size: triple,
    channels: v.picklist([1, 3, 4]),
    type: v.picklist(['uint8', 'uint16', 'float32']),
    slope: v.pipe(finite, v.gtValue(0)),
    intercept: finite,
  }),
  grid: v.nullable(v.object({ origin: triple, steps: v.tuple([triple, triple, triple]), inMillimetres: v.boolean() })),
  modality: v.nullable(v.picklist(['ct', 'mr', 'other'])),
  rescaleIntercept: setting,
  inverted: v.optional(v.boolean()),
  opaque: v.optional(v.boolean()),
  settings: v.optional(
    v.object({
      technique: v.optional(v.picklist(['standard', 'light', 'isosurface', 'mip'])),
      renderer: v.optional(v.picklist(['RayTraced', 'FixedFunction', 'MultiPass'])),
      alpha: setting,
      cutoff: setting,
      level: setting,
      sampleDensity: setting,
      sampleDensityWhenMoving: setting,
      sampleRatio: setting,
      sampleRatioWhenMoving: setting,
      exteriorTransparencyFactor: setting,
      transferFunction: v.optional(v.array(v.tuple([finite, finite, finite, finite, finite]))),
    } satisfies Record<keyof StoredSettings, v.GenericSchema>),
  ),
} satisfies Record<Exclude<keyof VolumeDescription, 'notes'>, v.GenericSchema>);
