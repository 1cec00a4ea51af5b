import {
  Data3DTexture,
  FloatType,
  HalfFloatType,
  LinearFilter,
  RedFormat,
  RGBAFormat,
  UnsignedByteType,
  UnsignedShortType,
  type WebGLRenderer,
} from 'three';
import type { PreparedVolume, TextureLimits } from '../../../formats/volume/prepare/prepared.ts';
import type { Resource } from '../../../scene/cache.ts';
import { finished } from './finished.ts';

/** WebGL cannot say how much memory a card has. Nearly all take a texture of this size. */
const MOST_BYTES = 768 * 2 ** 20;
/** Uploading a piece at a time keeps the page answering, and spares the browser a second copy of the voxels. */
const BYTES_AT_ONCE = 16 * 2 ** 20;

export function textureLimitsOf(renderer: WebGLRenderer): TextureLimits {
  const gl = renderer.getContext() as WebGL2RenderingContext;
  return {
    side: gl.getParameter(gl.MAX_3D_TEXTURE_SIZE) ?? 256,
    bytes: MOST_BYTES,
    hasUint16: renderer.extensions.has('EXT_texture_norm16'),
    hasFloat32: renderer.extensions.has('OES_texture_float_linear'),
  };
}

/** A volume whose voxels are on the graphics card alone. */
export interface VoxelTexture extends Resource, Omit<PreparedVolume, 'texture'> {
  readonly texture: Data3DTexture;
  readonly size: PreparedVolume['texture']['size'];
  readonly isColored: boolean;
  /** A texel stands for the value `texel × slope + intercept`. */
  readonly slope: number;
  readonly intercept: number;
}

/** Returns null if the graphics card has no room for the voxels. */
export async function uploadVoxels(
  { texture: grid, ...volume }: PreparedVolume,
  renderer: WebGLRenderer,
  onProgress: (fraction: number) => void,
): Promise<VoxelTexture | null> {
  const { size, channels, samples, isHalfFloat, intercept } = grid;
  const gl = renderer.getContext() as WebGL2RenderingContext;
  const [type, glType, fullSample] = isHalfFloat
    ? [HalfFloatType, gl.HALF_FLOAT, 1]
    : samples instanceof Float32Array
      ? [FloatType, gl.FLOAT, 1]
      : samples instanceof Uint16Array
        ? [UnsignedShortType, gl.UNSIGNED_SHORT, 65_535]
        : [UnsignedByteType, gl.UNSIGNED_BYTE, 255];
  const isLarge = samples.byteLength > BYTES_AT_ONCE;
  const texture = Object.assign(new Data3DTexture(isLarge ? null : samples, ...size), {
    format: channels === 4 ? RGBAFormat : RedFormat,
    type,
    normalized: type === UnsignedShortType,
    minFilter: LinearFilter,
    magFilter: LinearFilter,
    needsUpdate: true,
  });
  texture.source.dataReady = !isLarge;
  renderer.initTexture(texture);
  texture.image.data = null;

  const sliceLength = size[0] * size[1] * channels;
  const slicesAtOnce = Math.max(1, Math.floor(BYTES_AT_ONCE / sliceLength / samples.BYTES_PER_ELEMENT));
  for (let slice = 0; isLarge && slice < size[2]; slice += slicesAtOnce) {
    // This binds the texture. Other textures may have been uploaded since the last piece.
    renderer.initTexture(texture);
    const settings = [
      [gl.UNPACK_ALIGNMENT, 1],
      [gl.UNPACK_FLIP_Y_WEBGL, 0],
      [gl.UNPACK_PREMULTIPLY_ALPHA_WEBGL, 0],
    ] as const;
    for (const [name, value] of settings) renderer.state.pixelStorei(name, value);
    const count = Math.min(slicesAtOnce, size[2] - slice);
    gl.texSubImage3D(
      gl.TEXTURE_3D,
      0,
      0,
      0,
      slice,
      size[0],
      size[1],
      count,
      channels === 4 ? gl.RGBA : gl.RED,
      glType,
      samples,
      slice * sliceLength,
    );
    if (slice === 0 && isOutOfMemory(gl)) {
      texture.dispose();
      return null;
    }
    await finished(renderer);
    onProgress((slice + count) / size[2]);
  }
  const bytes = samples.byteLength + volume.coarse.samples.byteLength + 2 * volume.blocks.lows.byteLength;
  return withDisposal({
    ...volume,
    texture,
    size,
    isColored: channels === 4,
    slope: grid.slope * fullSample,
    intercept,
    bytes,
  });
}

/** This stands apart so that `dispose` cannot keep the samples alive by sharing their scope. */
function withDisposal(voxels: Omit<VoxelTexture, 'dispose'>): VoxelTexture {
  return { ...voxels, dispose: () => voxels.texture.dispose() };
}

function isOutOfMemory(gl: WebGL2RenderingContext): boolean {
  const errors = new Set<number>();
  for (let error = gl.getError(); error !== gl.NO_ERROR && !errors.has(error); error = gl.getError()) errors.add(error);
  return errors.has(gl.OUT_OF_MEMORY);
}
