/** The page's functions for reading volumes. They pass the work to a worker, off the main thread. */
import type { Preparation, PreparedVolume } from '../formats/volume/prepare/prepared.ts';
import type { VolumeFiles } from '../protocol/files.ts';
import { DecoderQueue } from './decoder-queue.ts';
import type { VolumeServices } from './volume-source.ts';

/** Volumes have their own queue, so that a large scan delays no picture and no model. */
const volumeQueue = new DecoderQueue();
/** Messages use this in place of a path, which may hold a patient's name. */
const NAME_IN_MESSAGES = 'the volume';

/** Pass `Files.findVolumePart` among the services. */
export function decodeVolume(
  volume: VolumeFiles,
  preparation: Preparation,
  services: VolumeServices,
): Promise<PreparedVolume> {
  return volumeQueue.enqueue(
    NAME_IN_MESSAGES,
    (run) => run('readVolume', { volume, base: document.baseURI, ...preparation }),
    services,
  );
}

export function packVolumeFiles(volume: VolumeFiles, services: VolumeServices): Promise<Blob> {
  return volumeQueue.enqueue(
    NAME_IN_MESSAGES,
    (run) => run('packVolume', { volume, base: document.baseURI }),
    services,
  );
}
