/** Has what the readers of pictures share. Their values run from 0 to 1, whatever type holds them. */
import type { PictureOptions, Pixels } from '../../picture/pixels.ts';
import type { Samples, Triple, Voxels } from '../description.ts';
import { unsupportedVolume } from './notes.ts';

/** Returns the sample that stands for the value 1. */
export function fullScaleOf(samples: Samples): number {
  return samples instanceof Float32Array ? 1 : 256 ** samples.BYTES_PER_ELEMENT - 1;
}

export function pictureVoxels(size: Triple, channels: Voxels['channels'], samples: Samples): Voxels {
  return { size, channels, samples, slope: 1 / fullScaleOf(samples), intercept: 0 };
}

/** Returns the first channels of RGBA pixels, in the same order of rows. */
export function channelsOf({ data }: Pixels, channels: Voxels['channels']): Uint8Array<ArrayBuffer> {
  if (channels === 4) return new Uint8Array(data.buffer, data.byteOffset, data.length);
  const samples = new Uint8Array((data.length / 4) * channels);
  for (let from = 0, to = 0; from < data.length; from += 4) {
    for (let channel = 0; channel < channels; channel++) samples[to++] = data[from + channel] as number;
  }
  return samples;
}

/** Reverses the order of the rows in each slice, in place. */
export function flipRows(voxels: Voxels): Voxels {
  const { size, channels, samples } = voxels;
  const [rowLength, rows] = [size[0] * channels, size[1]];
  const spare = samples.slice(0, rowLength);
  for (let start = 0; start < samples.length; start += rowLength * rows) {
    for (let low = start, high = start + (rows - 1) * rowLength; low < high; low += rowLength, high -= rowLength) {
      spare.set(samples.subarray(low, low + rowLength));
      samples.copyWithin(low, high, high + rowLength);
      samples.set(spare, high);
    }
  }
  return voxels;
}

/** Returns the options that make a picture's decoder ignore its colour profile. */
export function storedValuesOptions(path: string): PictureOptions {
  const pressProfile = (): Promise<never> =>
    Promise.reject(unsupportedVolume('has CMYK pictures', 'Save them as RGB or grey.'));
  return { path, asStored: true, pressProfile };
}
