import type { Problem } from '../../../../schema/diagnostics/diagnostic.ts';
import type { Work } from '../../../protocol/events.ts';
import type { Movie } from '../../../protocol/files.ts';
import type { Ask } from '../../../protocol/requests.ts';
import type { Variables } from '../../util/variables.ts';
import type { ServedFiles } from '../files/served-files.ts';
import type { MovieConverter } from '../media/movie-converter.ts';

interface MovieOptions {
  readonly files: ServedFiles;
  readonly environment: Variables;
  onWork(work: Work): void;
  warn(problem: Problem): void;
}

/** This answers the request `movie` for the host. It loads the code that inspects and converts movies on first use. */
export class MovieRequests {
  readonly #options: MovieOptions;
  #converter: Promise<MovieConverter> | null = null;

  constructor(options: MovieOptions) {
    this.#options = options;
  }

  async answer(ask: Ask<'movie'>): Promise<Movie> {
    const { files, environment, onWork, warn } = this.#options;
    this.#converter ??= import('../media/movie-converter.ts').then(
      ({ MovieConverter }) => new MovieConverter({ environment, onWork }),
    );
    const [movies, { serveMovie }] = await Promise.all([this.#converter, import('../media/serve-movie.ts')]);
    return serveMovie(ask, { files, movies, warn });
  }

  async close(): Promise<void> {
    await (await this.#converter)?.close();
  }
}
