/** Loads all that a `<volume>` needs, and reports the attributes that do not suit its data. */
import { ProblemError } from '../../../schema/diagnostics/diagnostic.ts';
import type { Volume } from '../../../schema/show/show.ts';
import type { VolumeFiles } from '../../protocol/files.ts';
import type { Lease } from '../../scene/cache.ts';
import type { Detail, LoadContext } from '../../scene/object-content.ts';
import { decodeVolume } from '../../workers/volume-decoder.ts';
import { changesOf } from '../changes/changing-values.ts';
import { compileAhead } from './drawing/compile-ahead.ts';
import { textureLimitsOf, uploadVoxels, type VoxelTexture } from './drawing/voxel-texture.ts';
import { loadSettings } from './setting-files.ts';
import { problemsOf, withOwnSettings } from './shading/problems.ts';
import { methodOf, VolumeShading } from './shading/shading.ts';
import { ShownVolume } from './shown-volume.ts';

/** Reading takes this share of the loading bar, and uploading the rest. */
const READING_SHARE = 0.85;
/** If the card has no room, the volume is read again for a quarter of the memory, down to this many bytes. */
const FEWEST_BYTES = 16 * 2 ** 20;

function leaseVoxels(
  volume: Volume,
  found: VolumeFiles,
  { files, cache, renderer, onProgress }: LoadContext,
): Promise<Lease<VoxelTexture>> {
  const { colorOperation } = volume;
  const services = {
    findVolumePart: files.findVolumePart.bind(files),
    onProgress: (fraction: number): void => onProgress(READING_SHARE * fraction, volume),
  };
  return cache.lease(`volume ${found.key} ${JSON.stringify(colorOperation)}`, async () => {
    for (let limits = textureLimitsOf(renderer); limits.bytes >= FEWEST_BYTES; ) {
      const prepared = await decodeVolume(found, { colorOperation, limits }, services);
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

export async function loadVolumeContent(given: Volume, detail: Detail, context: LoadContext): Promise<ShownVolume> {
  const { show, files, renderer, report } = context;
  const isThemed = show.theme !== undefined;
  const [found, fromFiles] = [files.findVolume(given.source, given.options), loadSettings(given, context)];
  const leasing = found.then((volumeFiles) => leaseVoxels(given, volumeFiles, context));
  const compiling = Promise.all([fromFiles, found]).then(([settings]) => {
    const method = methodOf(given, settings, isThemed);
    const hasTransfer = method.renderer === 'physical' || settings.transferFunction !== undefined;
    return compileAhead(renderer, { ...method, isColored: false, hasTransfer, hasSceneDepth: false, hasHull: false });
  });
  const release = (): void => {
    leasing.then(
      (lease) => lease.release(),
      () => undefined,
    );
    compiling.then(
      (free) => free(),
      () => undefined,
    );
  };
  try {
    const [{ value: voxels }, place, freeArea] = await Promise.all([
      leasing,
      context.placeOf(given),
      given.placement.laidOut
        ? import('../changes/free-area.ts').then(({ freeAreaOf }) => freeAreaOf(given, context, false))
        : null,
      compiling,
    ]);
    const volume = withOwnSettings(given, voxels);
    const settings = volume === given ? await fromFiles : voxels.settings;
    const getsWindow = changesOf(show, volume.id).some(({ to }) => to.window);
    const sources = { volume, voxels, settings, isThemed, getsWindow };
    const shading = new VolumeShading(sources);
    for (const problem of [...voxels.notes, ...problemsOf(given, sources, shading)]) report(problem, volume.at);
    const hull =
      volume.hull && shading.takesHull
        ? await (await import('./hull.ts')).loadHull(volume.hull, detail, context)
        : null;
    return new ShownVolume(volume, { voxels, shading, hull, place, freeArea, release }, detail, context);
  } catch (error) {
    release();
    throw error;
  }
}
