import type { Problem } from '../../../../schema/diagnostics/diagnostic.ts';
import type { Movie } from '../../../protocol/files.ts';
import type { Ask } from '../../../protocol/requests.ts';
import { accessRefused } from '../files/access-refused.ts';
import { isMovieOrSound } from '../files/kinds.ts';
import type { ServedFiles } from '../files/served-files.ts';
import type { MovieConverter } from './movie-converter.ts';

const WEBM = { kind: 'media', contentType: 'video/webm', extension: '.webm' } as const;

/** Answers the page's `movie` request, and converts the file first if that is needed. Rejects with a `ProblemError`. */
export async function serveMovie(
  { url, failed = false }: Ask<'movie'>,
  { files, movies, warn }: { files: ServedFiles; movies: MovieConverter; warn: (problem: Problem) => void },
): Promise<Movie> {
  const file = files.granted(url);
  if (!isMovieOrSound(file.type)) throw accessRefused(file.location, 'it is not a movie or a sound');
  const { copy, downloaded, facts, warnings } = await movies.playable(file, failed);
  for (const warning of warnings) warn(warning);
  const source = copy ?? downloaded;
  const type = copy ? WEBM : file.type;
  return {
    file: source
      ? files.grantCopy(url, { location: source, source, folder: file.folder, type, version: source })
      : { url, path: file.location },
    // If neither picture nor sound was recognised, the file's extension decides whether it has a picture.
    picture: facts.video !== null || (facts.sound === null && !file.type.contentType.startsWith('audio/')),
    alpha: facts.video?.alpha ?? false,
    rotated: facts.video?.rotated ?? false,
    framesPerSecond: facts.video?.framesPerSecond ?? null,
    seconds: facts.seconds,
    hdr: facts.video?.hdr ?? null,
    stereo: facts.video?.stereo ?? null,
  };
}
