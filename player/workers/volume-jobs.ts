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

/** Returns the `.voxels` file that an exported site holds in place of the volume's own files. */
export async function packVolume(input: VolumeInput, page: VolumeServices): Promise<Blob> {
  const [formats, packing, { volumeSourceOf }] = await Promise.all([
    import('../formats/read-volume.ts'),
    import('../formats/volume/packed/pack-volume.ts'),
    import('./volume-source.ts'),
  ]);
  const chunks: BlobPart[] = [];
  for await (const chunk of packing.packVolume(await formats.readVolume(volumeSourceOf(input, page))))
    chunks.push(chunk.slice());
  return new Blob(chunks);
}
