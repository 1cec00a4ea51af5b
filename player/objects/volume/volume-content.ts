/** Loads all that a `<volume>` needs, and reports the attributes that do not suit its data. */
import { type Problem, ProblemError } from '../../../schema/diagnostics/diagnostic.ts';
import type { Volume } from '../../../schema/show/show.ts';
import type { Lease } from '../../scene/cache.ts';
import type { Detail, LoadContext } from '../../scene/object-content.ts';
import { decodeVolume } from '../../workers/volume-decoder.ts';
import { changesOf } from '../changes/changing-values.ts';
import { textureLimitsOf, uploadVoxels, type VoxelTexture } from './drawing/voxel-texture.ts';
import { loadSettings } from './setting-files.ts';
import { problemsOf, withOwnSettings } from './shading/problems.ts';
import { VolumeShading } from './shading/shading.ts';
import { ShownVolume } from './shown-volume.ts';

/** Reading takes this share of the loading bar, and uploading the rest. */
const READING_SHARE = 0.85;
/** If the card has no room, the volume is read again for a quarter of the memory, down to this many bytes. */
const FEWEST_BYTES = 16 * 2 ** 20;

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
  const { show, report } = context;
  const others = Promise.all([
    loadSettings(given, context),
    context.placeOf(given),
    given.placement.laidOut
      ? import('../changes/free-area.ts').then(({ freeAreaOf }) => freeAreaOf(given, context, false))
      : null,
  ]);
  const leasing = leaseVoxels(given, context);
  const [lease, [fromFiles, place, freeArea]] = await Promise.all([leasing, others]).catch((error: unknown) => {
    leasing.then(
      ({ release }) => release(),
      () => undefined,
    );
    throw error;
  });
  const voxels = lease.value;
  const volume = withOwnSettings(given, voxels);
  const settings = volume === given ? fromFiles : voxels.settings;
  const getsWindow = changesOf(show, volume.id).some(({ to }) => to.window);
  const sources = { volume, voxels, settings, isThemed: show.theme !== undefined, getsWindow };
  const shading = new VolumeShading(sources);
  const problems: Problem[] = [...voxels.notes, ...problemsOf(given, sources, shading)];
  for (const problem of problems) report(problem, volume.at);
  const hull =
    volume.hull && shading.takesHull ? await (await import('./hull.ts')).loadHull(volume.hull, detail, context) : null;
  return new ShownVolume(volume, { voxels, shading, hull, place, freeArea, release: lease.release }, detail, context);
}
