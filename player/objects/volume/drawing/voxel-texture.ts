import {
  Data3DTexture,
  FloatType,
  HalfFloatType,
  LinearFilter,
  RedFormat,
  RGBAFormat,
  UnsignedByteType,
  UnsignedShortType,
  Vector3,
  type WebGLRenderer,
} from 'three';
import { fullScaleOf } from '../../../formats/volume/common/picture-voxels.ts';
import type { PreparedVolume } from '../../../formats/volume/prepare/prepared.ts';
import type { Resource } from '../../../scene/cache.ts';
import { boxOf, type VolumeBox } from '../geometry/box.ts';
import { finished } from './finished.ts';

/** Uploading a piece at a time keeps the page answering, and spares the browser a second copy of the voxels. */
const BYTES_AT_ONCE = 16 * 2 ** 20;

/** A volume whose voxels are on the graphics card alone. */
export interface VoxelTexture extends Resource, Omit<PreparedVolume, 'texture'> {
  readonly texture: Data3DTexture;
  readonly box: VolumeBox;
  readonly size: PreparedVolume['texture']['size'];
  readonly isColored: boolean;
  /** A texel stands for the value `texel × slope + intercept`. */
  readonly slope: number;
  readonly intercept: number;
}

/** Makes a texture of some of the slices, or with no `slices`, one of the whole size that has no voxels yet. */
function textureOf(
  { size, channels, samples, isHalfFloat }: PreparedVolume['texture'],
  slices?: { first: number; count: number },
): Data3DTexture {
  const wholeType = samples instanceof Uint16Array ? UnsignedShortType : UnsignedByteType;
  const type = isHalfFloat ? HalfFloatType : samples instanceof Float32Array ? FloatType : wholeType;
  const sliceLength = size[0] * size[1] * channels;
  const data = slices && samples.subarray(slices.first * sliceLength, (slices.first + slices.count) * sliceLength);
  const texture = new Data3DTexture(data, size[0], size[1], slices?.count ?? size[2]);
  texture.source.dataReady = data !== undefined;
  const format = channels === 4 ? RGBAFormat : RedFormat;
  return Object.assign(texture, {
    format,
    type,
    normalized: type === UnsignedShortType,
    minFilter: LinearFilter,
    magFilter: LinearFilter,
    needsUpdate: true,
  });
}

/** Returns null if the graphics card has no room for the voxels. */
export async function uploadVoxels(
  { texture: grid, ...volume }: PreparedVolume,
  renderer: WebGLRenderer,
  onProgress: (fraction: number) => void,
): Promise<VoxelTexture | null> {
  const { size, channels, samples, intercept } = grid;
  const slicesAtOnce = Math.max(1, Math.floor((BYTES_AT_ONCE * size[2]) / samples.byteLength));
  const isWhole = slicesAtOnce >= size[2];
  const texture = textureOf(grid, isWhole ? { first: 0, count: size[2] } : undefined);
  renderer.initTexture(texture);
  texture.image.data = null;
  for (let first = 0; !isWhole && first < size[2]; first += slicesAtOnce) {
    const count = Math.min(slicesAtOnce, size[2] - first);
    renderer.copyTextureToTexture(textureOf(grid, { first, count }), texture, null, new Vector3(0, 0, first));
    if (first === 0 && isOutOfMemory(renderer.getContext())) {
      texture.dispose();
      return null;
    }
    await finished(renderer);
    onProgress((first + count) / size[2]);
  }
  const slope = grid.slope * (grid.isHalfFloat ? 1 : fullScaleOf(samples));
  const bytes = samples.byteLength + volume.coarse.samples.byteLength + 2 * volume.blocks.lows.byteLength;
  return withDisposal({
    ...volume,
    texture,
    box: boxOf(volume.gridSize, volume.grid),
    size,
    isColored: channels === 4,
    slope,
    intercept,
    bytes,
  });
}

/** This stands apart so that `dispose` cannot keep the samples alive by sharing their scope. */
function withDisposal(voxels: Omit<VoxelTexture, 'dispose'>): VoxelTexture {
  return { ...voxels, dispose: () => voxels.texture.dispose() };
}

function isOutOfMemory(gl: WebGLRenderingContext | WebGL2RenderingContext): boolean {
  const errors = new Set<number>();
  for (let error = gl.getError(); error !== gl.NO_ERROR && !errors.has(error); error = gl.getError()) errors.add(error);
  return errors.has(gl.OUT_OF_MEMORY);
}
