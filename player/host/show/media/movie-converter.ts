import { stat } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import { type Problem, ProblemError } from '../../../../schema/diagnostics/diagnostic.ts';
import type { Work } from '../../../protocol/events.ts';
import { TONE_MAP_VERSION } from '../../../protocol/media/tone-map.ts';
import { isAddress } from '../../util/location.ts';
import { causeOf } from '../../util/problems.ts';
import { userFolders } from '../../util/user-folders.ts';
import type { Variables } from '../../util/variables.ts';
import { DiskCache } from '../files/disk-cache.ts';
import { download } from '../files/remote/download.ts';
import { soundName, type UnsupportedPart, unsupportedPartOf, videoName } from './browser-support.ts';
import { CONVERSION_VERSION, convertWithFfmpeg, ffmpegAdvice, findFfmpeg } from './ffmpeg.ts';
import { type HdrFacts, hdrName } from './hdr.ts';
import { dolbyColorsWarning } from './movie-notes.ts';
import { type MovieFacts, probeMovie } from './probe.ts';
import { copyIfUnranged, type MovieFile, unseekableWarning } from './unranged-copy.ts';
import { progressOf } from './work-log.ts';

export interface MovieConverterOptions {
  /** This must be the process's own environment, never a show's. */
  readonly environment?: Variables;
  readonly onWork?: (work: Work) => void;
}

export interface PlayableMovie {
  /** The path of the converted file, or null if the original is to be played. */
  readonly copy: string | null;
  /** The path of the original, if it had to be downloaded. */
  readonly downloaded?: string;
  /** The facts about the file that will be played, whether that is the copy or the original. */
  readonly facts: MovieFacts;
  readonly warnings: readonly Problem[];
}

const DEFAULT_CACHE_MB = 4096;
/** If a copy's length is within this much of the original's, the difference is taken to be padding. */
const PADDING_SECONDS = 0.03;
const CONVERSIONS_AT_ONCE = 3;
const MAX_CACHED_FACTS = 1000;
const CONVERT_BEFOREHAND = 'Play the show through once beforehand, on the machine that will show it.';

/**
 * Converts HDR movies, and the movies and sounds that the browser cannot play, and caches the results on disk. The host
 * uses it to answer the page, and `p3d check` uses it to warn in advance. Its methods reject with a `ProblemError`.
 */
export class MovieConverter {
  readonly #environment: Variables;
  readonly #onWork: (work: Work) => void;
  readonly #cache: DiskCache;
  readonly #facts = new Map<string, Promise<MovieFacts>>();
  readonly #closing = new AbortController();
  readonly #running = new Set<Promise<unknown>>();

  constructor({ environment = process.env, onWork = () => {} }: MovieConverterOptions = {}) {
    this.#environment = environment;
    this.#onWork = onWork;
    const megabytes = Number(environment.P3D_MOVIE_CACHE_MB);
    const maxBytes = Math.ceil((megabytes > 0 && megabytes < 2 ** 30 ? megabytes : DEFAULT_CACHE_MB) * 2 ** 20);
    this.#cache = new DiskCache(join(userFolders(environment).cache, 'movies'), maxBytes);
  }

  /** Returns what `p3d check` should report about a file, apart from its stereo. Nothing is converted. */
  async check(file: MovieFile): Promise<Problem[]> {
    const facts = await this.factsOf(file);
    if (!facts.video && !facts.sound) return [{ ...notAMovie(file).problem, severity: 'warning' }];
    const unsupported = unsupportedPartOf(facts);
    const converts = Boolean(findFfmpeg(this.#environment) ?? (await this.#cache.find(keyOf(file, facts), 'webm')));
    const problems = colorWarnings(file, facts);
    if (facts.video?.hdr) problems.push(this.#hdrNote(file, facts.video.hdr, converts));
    if (!unsupported) return problems;
    if (!converts) return [...problems, this.#withoutFfmpeg(file, facts, unsupported)];
    const message = `${describe(file, unsupported)}, so it plays from a copy that ffmpeg makes on first use`;
    return [...problems, { code: 'movie-converted', severity: 'note', message, advice: CONVERT_BEFOREHAND }];
  }

  /**
   * Returns what to play for a file. If the browser cannot play the file, or it is HDR, or `force` is set, that is a
   * converted copy, which is made now unless it is cached.
   */
  async playable(file: MovieFile, force = false): Promise<PlayableMovie> {
    const warnings: Problem[] = [];
    const seekable = await this.seekable(file).catch((error: unknown) => {
      warnings.push(unseekableWarning(file, error));
      return file;
    });
    const playable = await this.#convertIfNeeded(seekable, force);
    const downloaded = seekable === file ? undefined : seekable.source;
    return { ...playable, downloaded, warnings: [...warnings, ...playable.warnings] };
  }

  /** Returns the file itself, or its downloaded copy if its server has no byte ranges. */
  async seekable(file: MovieFile): Promise<MovieFile> {
    const progress = progressOf(file, this.#onWork);
    const onProgress = (fraction: number | null): void => progress.report('Fetching', fraction);
    return copyIfUnranged(file, this.#cache, { signal: this.#closing.signal, onProgress }).finally(progress.end);
  }

  async #convertIfNeeded(file: MovieFile, force: boolean): Promise<PlayableMovie> {
    const facts = await this.factsOf(file);
    const unsupported = unsupportedPartOf(facts);
    const warnings = colorWarnings(file, facts);
    const mustConvert = unsupported !== null || force;
    if (!mustConvert && !facts.video?.hdr) return { copy: null, facts, warnings };
    const key = keyOf(file, facts);
    let copy = await this.#cache.find(key, 'webm');
    if (!copy) {
      const ffmpeg = findFfmpeg(this.#environment);
      if (!ffmpeg) {
        // The page tone-maps an HDR movie that has not been converted.
        if (!mustConvert) return { copy: null, facts, warnings };
        const problem = this.#withoutFfmpeg(file, facts, unsupported);
        if (problem.severity === 'warning' && !force) return { copy: null, facts, warnings: [...warnings, problem] };
        throw new ProblemError(problem.code, problem.message, problem.advice);
      }
      try {
        copy = await this.#cache.getOrCreate(key, 'webm', (path) =>
          this.#withConcurrencyLimit(() => this.#convert(ffmpeg, file, facts, path)),
        );
      } catch (error) {
        if (mustConvert || !(error instanceof ProblemError)) throw error;
        const message = `${error.problem.message}. It is tone-mapped while it plays instead`;
        return { copy: null, facts, warnings: [{ ...error.problem, severity: 'warning', message }] };
      }
    }
    const copyFacts = await this.factsOf({ location: copy, source: copy, version: key });
    // WebM's timestamps are whole milliseconds, so the original's frame rate is more exact than the copy's.
    const video = copyFacts.video && {
      ...copyFacts.video,
      framesPerSecond: facts.video?.framesPerSecond ?? copyFacts.video.framesPerSecond,
      stereo: facts.video?.stereo ?? null,
    };
    // Opus pads the end of the sound, and that padding must not lengthen each pass of a loop.
    const padded = Math.abs((copyFacts.seconds ?? 0) - (facts.seconds ?? Infinity)) < PADDING_SECONDS;
    return { copy, facts: { ...copyFacts, video, seconds: padded ? facts.seconds : copyFacts.seconds }, warnings };
  }

  /** Stops the conversions in progress, and waits until their temporary files have been removed. */
  async close(): Promise<void> {
    this.#closing.abort();
    await this.#cache.settled();
  }

  factsOf({ source, version }: MovieFile): Promise<MovieFacts> {
    const key = `${version} ${source}`;
    const known = this.#facts.get(key);
    if (known) return known;
    if (this.#facts.size >= MAX_CACHED_FACTS) this.#facts.clear();
    const probing = probeMovie(source);
    this.#facts.set(key, probing);
    const forget = (): boolean => this.#facts.delete(key);
    probing.then(() => version === null && forget(), forget);
    return probing;
  }

  #hdrNote({ location }: MovieFile, hdr: HdrFacts, converts: boolean): Problem {
    const how = converts
      ? 'in a copy that ffmpeg makes on first use'
      : 'while it plays, which is slower and less exact than with ffmpeg';
    return {
      code: 'movie-hdr',
      severity: 'note',
      message: `${location} is ${hdrName(hdr)}, so it is tone-mapped ${how}`,
      advice: converts ? CONVERT_BEFOREHAND : ffmpegAdvice(this.#environment),
    };
  }

  #withoutFfmpeg(file: MovieFile, facts: MovieFacts, unsupported: UnsupportedPart | null): Problem {
    const names = [facts.video && videoName(facts.video), facts.sound && soundName(facts.sound)].filter(Boolean);
    if (names.length === 0) return notAMovie(file).problem;
    const onlySilent = unsupported?.part === 'sound' && facts.video !== null;
    const what = describe(file, unsupported ?? { part: 'picture', name: names.join(' and ') });
    return {
      code: 'no-ffmpeg',
      severity: onlySilent ? 'warning' : 'error',
      message: `${what}, and there is no ffmpeg to convert it${onlySilent ? ': it plays without sound' : ''}`,
      advice: ffmpegAdvice(this.#environment),
    };
  }

  async #withConcurrencyLimit(task: () => Promise<void>): Promise<void> {
    while (this.#running.size >= CONVERSIONS_AT_ONCE) await Promise.race(this.#running);
    const running = task();
    const ended: Promise<unknown> = running.catch(() => {}).then(() => this.#running.delete(ended));
    this.#running.add(ended);
    return running;
  }

  async #convert(ffmpeg: string, file: MovieFile, facts: MovieFacts, output: string): Promise<void> {
    const { signal } = this.#closing;
    const { maxBytes } = this.#cache;
    const { report, end } = progressOf(file, this.#onWork);
    try {
      // ffmpeg is not allowed to use the network, so a remote file is downloaded first.
      const input = isAddress(file.source) ? join(dirname(output), 'download') : file.source;
      if (input !== file.source) {
        report('Fetching', null);
        await download(file.source, input, {
          maxBytes,
          signal,
          onProgress: (fraction) => report('Fetching', fraction),
        });
      }
      const onSeconds = (seconds: number): void => report('Converting', facts.seconds && seconds / facts.seconds);
      onSeconds(0);
      await convertWithFfmpeg(ffmpeg, { input, output, facts, maxBytes }, signal, onSeconds);
      // When ffmpeg reaches the size limit, it exits as if it had succeeded.
      if ((await stat(output)).size >= maxBytes) {
        const message = `The converted ${file.location} is larger than the cache's ${Math.round(maxBytes / 2 ** 20)} MB`;
        throw new ProblemError('movie-too-large', message, 'Set P3D_MOVIE_CACHE_MB to more, or shorten the movie.');
      }
      if ((await probeMovie(output)).seconds === null) throw new Error('no frame or sound could be decoded');
    } catch (error) {
      if (error instanceof ProblemError) throw error;
      throw new ProblemError(
        'movie-unconvertible',
        `Cannot convert ${file.location}: ${signal.aborted ? 'the player is closing' : causeOf(error)}`,
        'Check that the file is whole and plays elsewhere, and that ffmpeg has the libvpx and libopus encoders.',
      );
    } finally {
      end();
    }
  }
}

function keyOf({ source, version }: MovieFile, { fingerprint, video }: MovieFacts): string {
  // Only the movies that they affect have these in their keys, so that the other copies stay in use.
  const traits = [...(video?.hdr ? [TONE_MAP_VERSION] : []), ...(video?.stereo ? ['stereo'] : [])];
  return JSON.stringify([CONVERSION_VERSION, source, version, fingerprint, ...traits]);
}

function colorWarnings({ location }: MovieFile, { video }: MovieFacts): Problem[] {
  return video?.onlyDolbyColors ? [dolbyColorsWarning(location)] : [];
}

function describe({ location }: MovieFile, { part, name }: UnsupportedPart): string {
  return `${location} ${part === 'container' ? 'is' : 'holds'} ${name}, which the browser cannot play`;
}

function notAMovie({ location }: MovieFile): ProblemError {
  return new ProblemError(
    'not-a-movie',
    `Found no picture or sound in ${location}`,
    'It may be damaged or cut short: copy it again from the original.',
  );
}
