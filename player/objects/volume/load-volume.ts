/**
 * Has a volume's files read, and its voxels uploaded. This is in the page's first script, so that the worker can start
 * while the code that draws volumes is still loading.
 */
import type { WebGLRenderer } from 'three';
import { ProblemError } from '../../../schema/diagnostics/diagnostic.ts';
import type { Volume } from '../../../schema/show/show.ts';
import type { TextureLimits } from '../../formats/volume/prepare/prepared.ts';
import type { Lease } from '../../scene/cache.ts';
import type { Detail, LoadContext, ObjectContent } from '../../scene/object-content.ts';
import { decodeVolume } from '../../workers/volume-decoder.ts';
import type { VoxelTexture } from './drawing/voxel-texture.ts';

/** Reading takes this share of the loading bar, and uploading the rest. */
const READING_SHARE = 0.85;
/** WebGL cannot say how much memory a card has. Nearly all take a texture of this size. */
const MOST_BYTES = 768 * 2 ** 20;
/** If the card has no room, the volume is read again for a quarter of the memory, down to this many bytes. */
const FEWEST_BYTES = 4 * 2 ** 20;

function textureLimitsOf(renderer: WebGLRenderer): TextureLimits {
  const gl = renderer.getContext() as WebGL2RenderingContext;
  return {
    side: gl.getParameter(gl.MAX_3D_TEXTURE_SIZE) ?? 256,
    bytes: MOST_BYTES,
    hasUint16: renderer.extensions.has('EXT_texture_norm16'),
    hasFloat32: renderer.extensions.has('OES_texture_float_linear'),
  };
}

async function leaseVoxels(
  volume: Volume,
  { files, cache, renderer, onProgress }: LoadContext,
): Promise<Lease<VoxelTexture>> {
  const { source, options, colorOperation } = volume;
  const found = await files.findVolume(source, options);
  const services = {
    findVolumePart: files.findVolumePart.bind(files),
    onProgress: (fraction: number): void => onProgress(READING_SHARE * fraction, volume),
  };
  return cache.lease(`volume ${found.key} ${JSON.stringify(colorOperation)}`, async () => {
    for (let limits = textureLimitsOf(renderer); limits.bytes >= FEWEST_BYTES; ) {
      const [prepared, { uploadVoxels }] = await Promise.all([
        decodeVolume(found, { colorOperation, limits }, services),
        import('./drawing/voxel-texture.ts'),
      ]);
      const voxels = await uploadVoxels(prepared, renderer, (fraction) =>
        onProgress(READING_SHARE + (1 - READING_SHARE) * fraction, volume),
      );
      if (voxels) return voxels;
      limits = { ...limits, bytes: prepared.texture.samples.byteLength / 4 };
    }
    throw new ProblemError(
      'volume-too-large',
      'The graphics card has no room for the volume.',
      'Close other programs, or crop the volume.',
    );
  });
}

export async function loadVolume(volume: Volume, detail: Detail, context: LoadContext): Promise<ObjectContent> {
  const leasing = leaseVoxels(volume, context);
  const loading = import('./volume-content.ts').then(({ loadVolumeContent }) =>
    loadVolumeContent(volume, leasing, detail, context),
  );
  // If the content fails, its voxels go back to the cache. If the voxels fail, the content reports that.
  leasing.then(
    (lease) => loading.catch(lease.release),
    () => undefined,
  );
  return loading;
}
