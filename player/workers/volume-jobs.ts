/** Reads volumes in the decoder worker, and prepares them for drawing. */
import type { VolumeDescription } from '../formats/volume/description.ts';
import type { Preparation, PreparedVolume } from '../formats/volume/prepare/prepared.ts';
import type { VolumeInput, VolumeServices } from './volume-source.ts';

async function descriptionOf(input: VolumeInput, page: VolumeServices): Promise<VolumeDescription> {
  const [formats, { volumeSourceOf }] = await Promise.all([
    import('../formats/read-volume.ts'),
    import('./volume-source.ts'),
  ]);
  return formats.readVolume(volumeSourceOf(input, page));
}

export async function readVolume(input: VolumeInput & Preparation, page: VolumeServices): Promise<PreparedVolume> {
  const [description, { prepareVolume }] = await Promise.all([
    descriptionOf(input, page),
    import('../formats/volume/prepare/prepare-volume.ts'),
  ]);
  return prepareVolume(description, input);
}

/** Returns the `.voxels` file that an exported site holds in place of the volume's own files. */
export async function packVolume(input: VolumeInput, page: VolumeServices): Promise<Blob> {
  const [description, packing] = await Promise.all([
    descriptionOf(input, page),
    import('../formats/volume/packed/pack-volume.ts'),
  ]);
  const chunks: BlobPart[] = [];
  for await (const chunk of packing.packVolume(description)) chunks.push(chunk.slice());
  return new Blob(chunks);
}
