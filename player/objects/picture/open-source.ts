/** Opens a picture's source as what its file turns out to be. All but stills are loaded on first use. */
import type { Workshop } from '../../scene/object-content.ts';
import { openStill } from '../still/still.ts';
import type { Coverage, Feed } from '../still/still-source.ts';
import type { Film } from '../video/frame-source.ts';
import type { EyePicture } from './packing.ts';

export interface Setting {
  /** See `seatOf`. */
  seat(): string;
  /** The other eye has a file of its own. */
  readonly paired: boolean;
}

export async function openSource(
  { source, view }: EyePicture,
  { seat, paired }: Setting,
  coverage: Coverage,
  workshop: Workshop,
): Promise<Feed | Film> {
  if (source.kind === 'sequence')
    return (await import('../video/image-sequence.ts')).openSequence(source, coverage, workshop);
  const file = await workshop.files.find(source.file.name);
  const medium = source.kind === 'pdf' ? 'pdf' : file.medium;
  if (medium === 'pdf') return (await import('../still/pdf.ts')).openPdfPage(file, source, coverage, workshop);
  if (medium) {
    const order = { file, source, stream: medium === 'stream', seat: seat(), paired };
    return (await import('../video/movie.ts')).openMovie(order, coverage, workshop);
  }
  const still = await openStill(file, coverage, workshop, view);
  if (!still.animatedType) return still;
  const { openAnimation } = await import('../video/animated-image.ts');
  const animation = await openAnimation({ file, type: still.animatedType, source }, coverage, workshop).catch(
    () => null,
  );
  if (animation) still.dispose();
  return animation ?? still;
}
