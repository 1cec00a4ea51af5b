/** Reads volumes in the decoder worker. */
import type { VolumeDescription } from '../formats/volume/description.ts';
import type { VolumeInput, VolumeServices } from './volume-source.ts';

export async function readVolume(input: VolumeInput, page: VolumeServices): Promise<VolumeDescription> {
  const [formats, { volumeSourceOf }] = await Promise.all([
    import('../formats/read-volume.ts'),
    import('./volume-source.ts'),
  ]);
  return formats.readVolume(volumeSourceOf(input, page));
}
