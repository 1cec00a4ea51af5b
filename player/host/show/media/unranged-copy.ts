/**
 * A browser cannot seek in a movie whose server ignores byte ranges, as `python3 -m http.server` does, and the movie's
 * index may be out of reach at its end. Such a movie is therefore downloaded whole, and played from the cache.
 */
import { randomUUID } from 'node:crypto';
import type { Problem } from '../../../../schema/diagnostics/diagnostic.ts';
import { causeOf } from '../../util/problems.ts';
import type { DiskCache } from '../files/disk-cache.ts';
import { download } from '../files/remote/download.ts';
import type { Located } from '../files/search.ts';
import { probeMovie } from './probe.ts';

export type MovieFile = Pick<Located, 'location' | 'source' | 'version' | 'unranged'>;

/** If a server cannot tell when a file has changed, the copy serves only until the player quits. */
const THIS_RUN = randomUUID();

/** Returns the file with its copy as its source. Any other movie, and an endless one, is returned as it is. */
export async function copyIfUnranged(
  file: MovieFile,
  cache: DiskCache,
  options: { signal: AbortSignal; onProgress(fraction: number | null): void },
): Promise<MovieFile> {
  const { location, source, version, unranged } = file;
  if (!unranged) return file;
  const key = JSON.stringify(['download', source, version ?? [THIS_RUN, unranged.bytes]]);
  const copyAt = (path: string): MovieFile => ({ location, source: path, version: key });
  const cached = await cache.find(key, 'movie');
  if (cached) return copyAt(cached);
  if (unranged.bytes === null && (await probeMovie(source)).seconds === null) return file;
  options.onProgress(null);
  const write = (path: string): Promise<void> => download(source, path, { maxBytes: cache.maxBytes, ...options });
  return copyAt(await cache.getOrCreate(key, 'movie', write));
}

export function unseekableWarning({ location }: MovieFile, cause: unknown): Problem {
  return {
    code: 'movie-unseekable',
    severity: 'warning',
    message: `${location} may seek slowly, or not at all. Its server has no byte ranges, and it cannot be downloaded: ${causeOf(cause)}`,
    advice:
      'Put the file beside the show, or on a server with byte ranges. P3D_MOVIE_CACHE_MB sets the largest download.',
  };
}
