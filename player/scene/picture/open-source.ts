/** Opens a picture's source as what its file turns out to be. All but stills are loaded on first use. */
import type { Workshop } from '../body.ts';
import type { Film } from '../film/film.ts';
import type { Coverage, Feed } from './feed.ts';
import type { EyePicture } from './packing.ts';
import { openStill } from './still.ts';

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
  if (source.kind === 'sequence') return (await import('../film/sequence.ts')).openSequence(source, coverage, workshop);
  const file = await workshop.files.find(source.file.name);
  const medium = source.kind === 'pdf' ? 'pdf' : file.medium;
  if (medium === 'pdf') return (await import('./pdf.ts')).openPdfPage(file, source, coverage, workshop);
  if (medium) {
    const order = { file, source, stream: medium === 'stream', seat: seat(), paired };
    return (await import('../film/movie.ts')).openMovie(order, coverage, workshop);
  }
  const still = await openStill(file, coverage, workshop, view);
  if (!still.animatedType) return still;
  const { openAnimation } = await import('../film/animation.ts');
  const animation = await openAnimation({ file, type: still.animatedType, source }, coverage, workshop).catch(
    () => null,
  );
  if (animation) still.dispose();
  return animation ?? still;
}
