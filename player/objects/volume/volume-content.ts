/** Loads all that a `<volume>` needs, and reports the attributes that do not suit its data. */
import type { Volume } from '../../../schema/show/show.ts';
import type { Lease } from '../../scene/cache.ts';
import type { Detail, LoadContext } from '../../scene/object-content.ts';
import { changesOf } from '../changes/changing-values.ts';
import { compileAhead } from './drawing/compile-ahead.ts';
import type { VoxelTexture } from './drawing/voxel-texture.ts';
import { loadSettings } from './setting-files.ts';
import { problemsOf, withOwnSettings } from './shading/problems.ts';
import { methodOf, VolumeShading } from './shading/shading.ts';
import { asSingleSlice } from './shading/single-slice.ts';
import { ShownVolume } from './shown-volume.ts';

/** `leasing` gives the voxels, which are being read already. */
export async function loadVolumeContent(
  given: Volume,
  leasing: Promise<Lease<VoxelTexture>>,
  detail: Detail,
  context: LoadContext,
): Promise<ShownVolume> {
  const { show, renderer, report } = context;
  const isThemed = show.theme !== undefined;
  const fromFiles = loadSettings(given, context);
  const compiling = fromFiles.then((settings) => {
    const method = methodOf(given, settings, isThemed);
    const hasTransfer = method.renderer === 'physical' || settings.transferFunction !== undefined;
    return compileAhead(renderer, { ...method, isColored: false, hasTransfer, hasSceneDepth: false, hasHull: false });
  });
  try {
    const [lease, freePrograms, place, freeArea] = await Promise.all([
      leasing,
      compiling,
      context.placeOf(given),
      given.placement.laidOut
        ? import('../changes/free-area.ts').then(({ freeAreaOf }) => freeAreaOf(given, context, false))
        : null,
    ]);
    const voxels = lease.value;
    const release = (): void => {
      lease.release();
      freePrograms();
    };
    const own = withOwnSettings(given, voxels);
    const [volume, settings] = own === given ? [asSingleSlice(given, voxels), await fromFiles] : [own, voxels.settings];
    const getsWindow = changesOf(show, volume.id).some(({ to }) => to.window);
    const sources = { volume, voxels, settings, isThemed, getsWindow };
    const shading = new VolumeShading(sources);
    for (const problem of [...voxels.notes, ...problemsOf(given, sources, shading)]) report(problem, volume.at);
    const dragger = volume.dragger && new (await import('./dragger-shape.ts')).DraggerShape(volume.dragger);
    const hull =
      volume.hull && shading.takesHull
        ? await (await import('./hull.ts')).loadHull(volume.hull, detail, context)
        : null;
    return new ShownVolume(volume, { voxels, shading, hull, dragger, place, freeArea, release }, detail, context);
  } catch (error) {
    compiling.then(
      (free) => free(),
      () => undefined,
    );
    throw error;
  }
}
