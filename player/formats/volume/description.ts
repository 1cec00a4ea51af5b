/** Defines what the reader of a volume returns. It holds voxels and their places, and nothing else of a file's header. */
import type { Problem } from '../../../schema/diagnostics/diagnostic.ts';

export type Triple = readonly [number, number, number];

export type Samples = Uint8Array<ArrayBuffer> | Uint16Array<ArrayBuffer> | Float32Array<ArrayBuffer>;

export interface Voxels {
  /** These are the counts of columns, rows and slices. In `samples`, columns vary fastest and slices slowest. */
  readonly size: Triple;
  /** A voxel is grey, or red, green and blue, or those and alpha. Only grey may have more than 8 bits. */
  readonly channels: 1 | 3 | 4;
  /** Every sample is finite. */
  readonly samples: Samples;
  /** A sample stands for the value `sample × slope + intercept`, such as Hounsfield units. The slope is above 0. */
  readonly slope: number;
  readonly intercept: number;
}

/** Says where the voxels of a scan lie. The patient's left is +X, the back is +Y and the head is +Z. */
export interface VoxelGrid {
  /** This is the centre of the first voxel. */
  readonly origin: Triple;
  /** These lead from a voxel to the next column, row and slice. They may be tilted, sheared or left-handed. */
  readonly steps: readonly [Triple, Triple, Triple];
  /** This is false if the file gives no unit of length. Otherwise the lengths are in millimetres. */
  readonly inMillimetres: boolean;
}

/** A row of a transfer function gives the colour of one value. Colours are from 0 to 1. */
export type TransferRow = readonly [value: number, red: number, green: number, blue: number, alpha: number];

/** These are the settings that an OpenSceneGraph volume or a `vs` file holds. What it does not give is absent. */
export interface StoredSettings {
  readonly technique?: 'standard' | 'light' | 'isosurface' | 'mip';
  readonly renderer?: 'RayTraced' | 'FixedFunction' | 'MultiPass';
  readonly alpha?: number;
  readonly cutoff?: number;
  /** This is the level of an isosurface. */
  readonly level?: number;
  readonly sampleDensity?: number;
  readonly sampleDensityWhenMoving?: number;
  readonly sampleRatio?: number;
  readonly sampleRatioWhenMoving?: number;
  readonly exteriorTransparencyFactor?: number;
  /** The rows are in rising order of their values. */
  readonly transferFunction?: readonly TransferRow[];
}

export interface VolumeDescription {
  /**
   * `pictures` is a stack of slices or a DDS, whose values run from 0 to 1. `osg` is an OpenSceneGraph volume, whose
   * samples are drawn as they are. The others are scans.
   */
  readonly format: 'pictures' | 'osg' | 'dicom' | 'nrrd' | 'nifti' | 'tiff';
  readonly voxels: Voxels;
  /** If this is null, the voxels fill a unit cube: columns run along +X, rows along +Y and slices along +Z. */
  readonly grid: VoxelGrid | null;
  /** This is null if the file does not say what kind of scanner made it. */
  readonly modality: 'ct' | 'mr' | 'other' | null;
  /** In DICOM, this is the value that a stored 0 stands for. Present3D's transfer functions count from it. */
  readonly rescaleIntercept?: number;
  /** This is true if low values are meant to be white, as in DICOM's MONOCHROME1. */
  readonly inverted?: boolean;
  /** This is true for RGB voxels that Present3D takes to be opaque. Others get their luminance as their opacity. */
  readonly opaque?: boolean;
  readonly settings?: StoredSettings;
  /** These say what was guessed or left out. */
  readonly notes: readonly Problem[];
}
