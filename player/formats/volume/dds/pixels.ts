/** Turns the stored pixels of a DDS into samples. Rows keep their stored order. */
import { alphaAt, type BlockFormat, blockBytes, decodeBlocks } from '../../picture/s3tc.ts';
import { smallFloat } from '../../picture/tiff/unpack.ts';
import { viewOf } from '../common/head.ts';
import { channelsOf } from '../common/picture-voxels.ts';
import type { Samples, Triple, Voxels } from '../description.ts';
import type { Component, PixelFormat } from './header.ts';

/** Each type has its size in bytes, and a function that reads it as a value from 0 to 1. */
const COMPONENTS: Readonly<Record<Component, readonly [number, (view: DataView, at: number) => number]>> = {
  uint8: [1, (view, at) => view.getUint8(at) / 0xff],
  uint16: [2, (view, at) => view.getUint16(at, true) / 0xffff],
  float16: [2, (view, at) => smallFloat(view.getUint16(at, true), 16)],
  float32: [4, (view, at) => view.getFloat32(at, true)],
};

export function channelCountOf(format: PixelFormat): Voxels['channels'] {
  if (format.kind === 'blocks') return format.blocks === 'bc4' ? 1 : format.blocks === 'dxt1-opaque' ? 3 : 4;
  return format.kind === 'masks' ? (format.masks.length as Voxels['channels']) : format.channels;
}

/** Returns the bytes that a voxel takes once it is decoded. */
export function decodedBytesOf(format: PixelFormat): number {
  if (format.kind !== 'components' || format.channels > 1) return channelCountOf(format);
  return format.component === 'float16' ? 4 : COMPONENTS[format.component][0];
}

export function storedBytesOf([width, height, depth]: Triple, format: PixelFormat): number {
  if (format.kind === 'blocks')
    return depth * blockBytes({ width, height }, format.blocks === 'bc4' ? 'dxt1' : format.blocks);
  const pixelBytes = format.kind === 'masks' ? format.bytes : COMPONENTS[format.component][0] * format.channels;
  return width * height * depth * pixelBytes;
}

/** Returns whether a colour channel has more than the 8 bits that are kept. */
export function losesBits(format: PixelFormat): boolean {
  if (format.kind === 'masks') return format.masks.some((mask) => mask / ((mask & -mask) >>> 0) > 0xff);
  return format.kind === 'components' && format.channels > 1 && format.component !== 'uint8';
}

function fromBc4(data: Uint8Array, [width, height, depth]: Triple): Samples {
  const [view, samples] = [viewOf(data), new Uint8Array(width * height * depth)];
  const [across, down] = [Math.ceil(width / 4), Math.ceil(height / 4)];
  for (let z = 0, to = 0; z < depth; z++) {
    for (let y = 0; y < height; y++) {
      for (let x = 0; x < width; x++) {
        const block = 8 * ((z * down + (y >> 2)) * across + (x >> 2));
        samples[to++] = alphaAt(view, block, (y & 3) * 4 + (x & 3), 'dxt5') + 0.5;
      }
    }
  }
  return samples;
}

function fromBlocks(data: Uint8Array, [width, height, depth]: Triple, blocks: BlockFormat): Samples {
  const [size, channels] = [{ width, height }, channelCountOf({ kind: 'blocks', blocks })];
  const samples = new Uint8Array(width * height * depth * channels);
  for (let z = 0; z < depth; z++) {
    const pixels = decodeBlocks(data.subarray(z * blockBytes(size, blocks)), size, blocks);
    samples.set(channelsOf(pixels, channels), z * width * height * channels);
  }
  return samples;
}

function fromMasks(data: Uint8Array, pixelBytes: number, masks: readonly number[]): Samples {
  const samples = new Uint8Array((data.length / pixelBytes) * masks.length);
  for (let from = 0, to = 0; from < data.length; ) {
    let pixel = 0;
    for (let byte = 0; byte < pixelBytes; byte++) pixel |= (data[from++] as number) << (8 * byte);
    for (const mask of masks) samples[to++] = mask && (((pixel & mask) >>> 0) * 255) / mask + 0.5;
  }
  return samples;
}

function fromComponents(data: Uint8Array<ArrayBuffer>, component: Component, isGrey: boolean): Samples {
  if (component === 'uint8') return data;
  if (component === 'uint16' && isGrey) {
    const aligned = data.byteOffset % 2 === 0 ? data : new Uint8Array(data);
    return new Uint16Array(aligned.buffer, aligned.byteOffset, data.length / 2);
  }
  const [view, [bytes, read]] = [viewOf(data), COMPONENTS[component]];
  const samples = isGrey ? new Float32Array(data.length / bytes) : new Uint8Array(data.length / bytes);
  for (let index = 0; index < samples.length; index++) {
    const value = read(view, index * bytes);
    const clamped = Math.min(1, Math.max(0, value || 0));
    samples[index] = isGrey ? (Number.isFinite(value) ? value : clamped) : clamped * 255 + 0.5;
  }
  return samples;
}

/** `data` must have the length that `storedBytesOf` gives. The result may share its memory. */
export function samplesOf(data: Uint8Array<ArrayBuffer>, size: Triple, format: PixelFormat): Samples {
  if (format.kind === 'masks') return fromMasks(data, format.bytes, format.masks);
  if (format.kind === 'components') return fromComponents(data, format.component, format.channels === 1);
  return format.blocks === 'bc4' ? fromBc4(data, size) : fromBlocks(data, size, format.blocks);
}
