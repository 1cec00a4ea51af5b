/** Turns the images of OpenSceneGraph's volumes into voxels. */

import type { StoredImage } from '../../readers/osg/syntax/blocks.ts';
import { viewOf } from '../common/head.ts';
import { fullScaleOf, pictureVoxels } from '../common/picture-voxels.ts';
import { rangeOf, STRETCHED_TOP } from '../common/range.ts';
import type { Triple, Voxels } from '../description.ts';
import { checkSize, unreadableVolume } from '../limits.ts';

const GREY = { stored: 1, from: [0] };
/** For each of OpenGL's formats, this gives the stored channel of each of ours. Where it is null, alpha is opaque. */
const FORMATS = new Map<number, { stored: number; from: readonly (number | null)[] }>([
  [0x1903, GREY],
  [0x1906, GREY],
  [0x1909, GREY],
  [0x8049, GREY],
  [0x190a, { stored: 2, from: [0, 0, 0, 1] }],
  [0x1907, { stored: 3, from: [0, 1, 2, null] }],
  [0x80e0, { stored: 3, from: [2, 1, 0, null] }],
  [0x1908, { stored: 4, from: [0, 1, 2, 3] }],
  [0x80e1, { stored: 4, from: [2, 1, 0, 3] }],
]);

/** Each component type has its size in bytes, and a function that reads it as OpenGL does, with 1 as full. */
const TYPES = new Map<number, readonly [number, (view: DataView, at: number) => number]>([
  [0x1400, [1, (view, at) => view.getInt8(at) / 0x7f]],
  [0x1401, [1, (view, at) => view.getUint8(at) / 0xff]],
  [0x1402, [2, (view, at) => view.getInt16(at, true) / 0x7fff]],
  [0x1403, [2, (view, at) => view.getUint16(at, true) / 0xffff]],
  [0x1404, [4, (view, at) => view.getInt32(at, true) / 0x7fffffff]],
  [0x1405, [4, (view, at) => view.getUint32(at, true) / 0xffffffff]],
  [0x1406, [4, (view, at) => view.getFloat32(at, true)]],
]);

export function voxelsOfImage({ width, height, depth, format, type, packing, bytes }: StoredImage): Voxels {
  const [layout, [componentBytes = 0, read = null] = []] = [FORMATS.get(format), TYPES.get(type)];
  if (!layout || !read) throw unreadableVolume('its voxels are compressed or packed', 'Save it with plain voxels.');
  const size: Triple = [width, height, depth];
  const channels = layout.from.length as 1 | 4;
  const SampleArray = channels === 1 && componentBytes > 1 ? Uint16Array : Uint8Array;
  checkSize(size, channels * SampleArray.BYTES_PER_ELEMENT);
  const voxelBytes = layout.stored * componentBytes;
  const rowBytes = Math.ceil((width * voxelBytes) / Math.max(1, packing)) * Math.max(1, packing);
  if (!(bytes.length >= rowBytes * (height * depth - 1) + width * voxelBytes))
    throw unreadableVolume('it holds fewer voxels than its header gives');
  const samples = new SampleArray(width * height * depth * channels);
  const full = fullScaleOf(samples);
  const view = viewOf(bytes);
  for (const [channel, from] of layout.from.entries()) {
    for (let row = 0; row < height * depth; row++) {
      for (let column = 0; column < width; column++) {
        const value = from === null ? 1 : read(view, row * rowBytes + column * voxelBytes + from * componentBytes);
        samples[(row * width + column) * channels + channel] = Math.round(Math.min(1, Math.max(0, value)) * full);
      }
    }
  }
  return pictureVoxels(size, channels, samples);
}

/** Adds the opaque alpha that OpenGL gives to red, green and blue. */
export function withAlpha(voxels: Voxels): Voxels {
  if (voxels.channels !== 3) return voxels;
  checkSize(voxels.size, 4);
  const samples = new Uint8Array((voxels.samples.length / 3) * 4).fill(255);
  for (let at = 0; at < voxels.samples.length; at++) samples[at + Math.floor(at / 3)] = voxels.samples[at] as number;
  return { ...voxels, channels: 4, samples };
}

/** Stretches the samples, in place, to run from 0 to `STRETCHED_TOP` of full strength. They still stand for the same values. */
export function stretched(voxels: Voxels): Voxels {
  const { samples, slope, intercept } = voxels;
  const [least, most] = rangeOf(samples);
  if (least === most) return voxels;
  const factor = (STRETCHED_TOP * fullScaleOf(samples)) / (most - least);
  for (let at = 0; at < samples.length; at++) samples[at] = ((samples[at] as number) - least) * factor;
  return { ...voxels, slope: slope / factor, intercept: intercept + least * slope };
}

/** Keeps the block of `size` voxels that starts at `first`. The samples are moved within their own array. */
export function cropped(voxels: Voxels, first: Triple, size: Triple): Voxels {
  const { samples, channels } = voxels;
  const rowLength = size[0] * channels;
  for (let row = 0; row < size[1] * size[2]; row++) {
    const [y, z] = [first[1] + (row % size[1]), first[2] + Math.floor(row / size[1])];
    const start = ((z * voxels.size[1] + y) * voxels.size[0] + first[0]) * channels;
    samples.copyWithin(row * rowLength, start, start + rowLength);
  }
  return { ...voxels, size, samples: samples.slice(0, rowLength * size[1] * size[2]) };
}
