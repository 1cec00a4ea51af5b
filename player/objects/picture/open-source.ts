/** Chooses the decoder for a picture's file. */
import type { FoundFile } from '../../protocol/files.ts';
import type { LoadContext } from '../../scene/object-content.ts';
import { openStill } from '../still/still.ts';
import type { Coverage, StillSource } from '../still/still-source.ts';
import type { FrameSource } from '../video/frame-source.ts';
import type { EyePicture } from './stereo-packing.ts';

interface MovieOptions {
  /** Returns the key under which a movie shares its video player between layers. See `videoKeyOf`. */
  videoKey(): string;
  /** True if the other eye of a stereo pair has a file of its own. */
  readonly paired: boolean;
  /** True if the show does not say what each eye sees, so that a movie's own tags decide. */
  readonly obeysTags: boolean;
}

/**
 * Opens the source as a still image, a PDF page, a movie, an animated image or an image sequence, according to what its
 * file turns out to be. The code for all but still images is loaded on first use.
 */
export async function openSource(
  eye: EyePicture,
  options: MovieOptions,
  coverage: Coverage,
  context: LoadContext,
): Promise<StillSource | FrameSource> {
  const { source } = eye;
  if (source.kind === 'sequence')
    return (await import('../video/image-sequence.ts')).openSequence(source, coverage, context);
  const file = await context.files.find(source.file.name);
  const opened = await openFile(file, eye, options, coverage, context);
  context.files.onLoaded?.(file);
  return opened;
}

async function openFile(
  file: FoundFile,
  { source, view }: EyePicture,
  { videoKey, ...options }: MovieOptions,
  coverage: Coverage,
  context: LoadContext,
): Promise<StillSource | FrameSource> {
  const medium = source.kind === 'pdf' ? 'pdf' : file.medium;
  if (medium === 'pdf') return (await import('../still/pdf.ts')).openPdfPage(file, source, coverage, context);
  if (medium) {
    const request = { file, source, stream: medium === 'stream', videoKey: videoKey(), ...options };
    return (await import('../video/movie.ts')).openMovie(request, coverage, context);
  }
  const still = await openStill(file, coverage, context, view);
  for (const note of still.notes ?? []) context.report(note, source.file.at);
  if (!still.animatedType) return still;
  const { openAnimation } = await import('../video/animated-image.ts');
  const animation = await openAnimation({ file, type: still.animatedType, source }, coverage, context).catch(
    () => null,
  );
  if (animation) still.dispose();
  return animation ?? still;
}
