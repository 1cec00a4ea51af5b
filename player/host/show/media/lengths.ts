/** Measures movies, sounds and image sequences for the steps that have `<duration>movie</duration>`. */
import type { Diagnostic, SourcePosition } from '../../../../schema/diagnostics/diagnostic.ts';
import type { ItemId, Picture, PictureSource, Playing, Show } from '../../../../schema/show/show.ts';
import { allSteps, movieDurationAt, objectsAt } from '../../../timeline/steps/steps.ts';
import { stepLabel } from '../../../timeline/steps/when.ts';
import type { Variables } from '../../util/variables.ts';
import type { FileAccess } from '../files/file-access.ts';
import { isMovieOrSound } from '../files/kinds.ts';
import { streamSeconds } from './hls/stream-parts.ts';
import { MovieConverter } from './movie-converter.ts';
import { probeMovie } from './probe.ts';
import { createWorkLog } from './work-log.ts';

const MAX_LISTED_STEPS = 5;

/**
 * Returns null for a still picture, a live stream, or a sequence that follows the pointer. Rejects if the file cannot
 * be read.
 */
async function fullLengthSeconds(
  source: PictureSource,
  fileAccess: FileAccess,
  environment: Variables,
): Promise<number | null> {
  if (source.kind === 'pdf' || (source.kind === 'sequence' && source.scrub)) return null;
  if (source.kind === 'sequence') {
    const frames = await fileAccess.frames(source.file.name);
    return source.lengthSeconds ?? frames.length / source.framesPerSecond;
  }
  const file = await fileAccess.find(source.file.name);
  if (file.type.kind === 'playlist') return streamSeconds(file.source);
  if (!isMovieOrSound(file.type)) return null;
  const movies = new MovieConverter({ environment, onWork: createWorkLog() });
  return (await probeMovie((await movies.seekable(file).catch(() => file)).source)).seconds;
}

/**
 * Returns the show with its `playing` field filled in. It also returns a warning for each `<duration>movie</duration>`
 * that applies to a step with nothing to wait for.
 */
export async function withMovieLengths(
  show: Show,
  fileAccess: FileAccess,
  environment: Variables,
): Promise<{ show: Show; problems: Diagnostic[] }> {
  const lengths = new Map<string, Promise<number | null>>();
  async function playingOf(source: PictureSource | null): Promise<Playing[]> {
    if (!source) return [];
    const { kind, file, scrub, lengthSeconds, framesPerSecond, delaySeconds, looping } = source;
    const key = JSON.stringify([kind, file.name, scrub, lengthSeconds, framesPerSecond]);
    if (!lengths.has(key))
      lengths.set(
        key,
        fullLengthSeconds(source, fileAccess, environment).catch(() => null),
      );
    const seconds = (await lengths.get(key)) ?? 0;
    const passSeconds = Math.min(seconds, source.stopSeconds ?? Infinity) - source.startSeconds;
    return passSeconds > 0 ? [{ delaySeconds, passSeconds, looping }] : [];
  }

  const playing: Record<ItemId, readonly Playing[]> = {};
  const idleSteps = new Map<SourcePosition, string[]>();
  for (const step of allSteps(show)) {
    const tag = movieDurationAt(show, step);
    if (!tag) continue;
    const pictures = objectsAt(show, step).filter((object): object is Picture => object.kind === 'picture');
    for (const { id, left, right } of pictures)
      playing[id] ??= [...(await playingOf(left)), ...(await playingOf(right))];
    if (pictures.some(({ id }) => playing[id]?.length)) continue;
    if (!idleSteps.has(tag)) idleSteps.set(tag, []);
    idleSteps.get(tag)?.push(stepLabel(step));
  }
  const problems = [...idleSteps].map(([at, labels]): Diagnostic => {
    const more = labels.length > MAX_LISTED_STEPS ? ` and ${labels.length - MAX_LISTED_STEPS} more` : '';
    const steps = `${labels.length > 1 ? 'steps' : 'step'} ${labels.slice(0, MAX_LISTED_STEPS).join(', ')}${more}`;
    return {
      code: 'no-movie-to-wait-for',
      severity: 'warning',
      message: `There is no movie, sound or timed sequence of known length on ${steps}, so the next duration applies`,
      advice: 'Check that the file is there and is not a live stream, or give the step a duration in seconds.',
      file: show.file,
      ...at,
    };
  });
  return { show: { ...show, playing }, problems };
}
