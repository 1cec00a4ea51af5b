/** Opens the media that a video element plays: movies, sounds and streams. */
import { ProblemError } from '../../../schema/diagnostics/diagnostic.ts';
import type { PictureSource } from '../../../schema/show/show.ts';
import type { Size } from '../../../schema/show/size.ts';
import type { FoundFile, Movie } from '../../protocol/files.ts';
import { type StereoTag, unsupportedStereo } from '../../protocol/media/stereo-tag.ts';
import type { LoadContext } from '../../scene/object-content.ts';
import type { Coverage } from '../still/still-source.ts';
import type { FrameSource } from './frame-source.ts';
import { VideoFrames } from './video-frames.ts';
import { fileConnection, VideoLink } from './video-link.ts';
import { VideoPlayer } from './video-player.ts';

interface MovieRequest {
  readonly file: FoundFile;
  readonly source: PictureSource;
  readonly stream: boolean;
  /** Objects with the same key take turns with one video element, so that the movie plays on from one to the next. */
  readonly videoKey: string;
  /** True if this is one of the two files of a stereo pair. */
  readonly paired: boolean;
  /** True if the show does not say what each eye sees, so that the movie's own tags decide. */
  readonly obeysTags: boolean;
}

const PAIR = { slackSeconds: 0.008, keptFrames: 4 };
const SINGLE = { slackSeconds: 0.04, keptFrames: 1 };
const DEFAULT_FRAMES_PER_SECOND = 60;
/** A movie shown at less than this scale shimmers unless it has mipmaps. */
const MIPMAP_SCALE = 0.45;

type Linked = Pick<Movie, 'alpha' | 'framesPerSecond' | 'seconds' | 'hdr' | 'stereo' | 'rotated'> & {
  readonly link: VideoLink;
};

async function linkStream(file: FoundFile): Promise<Linked> {
  const link = new VideoLink((await import('./stream.ts')).streamConnection(file.url));
  await link.until('loadeddata');
  return { link, alpha: false, framesPerSecond: null, seconds: null, hdr: null, stereo: null, rotated: false };
}

async function linkFile(file: FoundFile, { files }: LoadContext): Promise<Linked> {
  const attempt = async (movie: Movie): Promise<Linked> => {
    const link = new VideoLink(fileConnection(movie.file.url));
    await link.until('loadeddata');
    if (movie.picture && link.video.videoWidth === 0) link.fail('the browser can decode only its sound');
    return { ...movie, link };
  };
  const first = await attempt(await files.movie(file));
  if (first.link.failure === null) return first;
  first.link.close();
  return attempt(await files.movie(file, true));
}

async function loadVideoPlayer(
  { file, source, stream, paired }: MovieRequest,
  coverage: Coverage,
  context: LoadContext,
) {
  const { link, alpha, framesPerSecond, seconds, hdr, stereo, rotated } = await (stream
    ? linkStream(file)
    : linkFile(file, context));
  const advice = stream
    ? 'Check the stream and the network. It is tried again while its step shows.'
    : 'Check that the file is whole, and plays in another program.';
  if (link.failure !== null) {
    link.close();
    throw new ProblemError('movie-unplayable', `Cannot play ${file.path}: ${link.failure}`, advice);
  }
  const { video } = link;
  const { slackSeconds, keptFrames } = paired ? PAIR : SINGLE;
  // A stream may change between HDR and ordinary video as it changes quality.
  const toneMapper = hdr || stream ? new (await import('./tone-mapper.ts')).ToneMapper(context.renderer, hdr) : null;
  const videoFrames = new VideoFrames(video, context.renderer, {
    alpha: alpha ? 'straight' : 'opaque',
    count: keptFrames,
    toneMapper,
    rotated,
  });
  videoFrames.mipmaps = coverage.scaleFor({ width: video.videoWidth, height: video.videoHeight }) < MIPMAP_SCALE;
  let reported = false;
  const videoPlayer = new VideoPlayer(link, videoFrames, {
    startSeconds: source.startSeconds,
    statedSeconds: seconds,
    slackSeconds,
    onFailure(cause) {
      const message = `${file.path} broke off: ${cause}`;
      if (!reported)
        context.report({ code: 'movie-interrupted', severity: 'warning', message, advice }, source.file.at);
      reported = true;
    },
  });
  await videoPlayer.pending;
  return Object.assign(videoPlayer, { stereo, frameSeconds: 1 / (framesPerSecond ?? DEFAULT_FRAMES_PER_SECOND) });
}

/** Browsers stretch some frames that have a stereo tag. That is undone here, even where the show overrides the tag. */
function frameSize({ width, height }: Size, tag: StereoTag | null): Size {
  if (!tag || 'unsupported' in tag) return { width, height };
  return { width: Math.min(width, height * tag.frameAspect), height: Math.min(height, width / tag.frameAspect) };
}

export async function openMovie(request: MovieRequest, coverage: Coverage, context: LoadContext): Promise<FrameSource> {
  const { videoKey, paired, source, file } = request;
  const key = `movie ${videoKey} ${paired} ${source.delaySeconds} ${source.startSeconds} ${file.url}`;
  const { value: videoPlayer, release } = await context.cache.lease(
    key,
    () => loadVideoPlayer(request, coverage, context),
    false,
  );
  const tag = request.obeysTags ? videoPlayer.stereo : null;
  if (tag && 'unsupported' in tag) context.report(unsupportedStereo(file.path, tag), source.file.at);
  return {
    views: tag && 'direction' in tag ? tag : undefined,
    natural: frameSize(videoPlayer.natural, videoPlayer.stereo),
    lengthSeconds: videoPlayer.lengthSeconds,
    frameSeconds: videoPlayer.frameSeconds,
    hasSound: videoPlayer.hasSound,
    get frames() {
      return videoPlayer.frames;
    },
    get pending() {
      return videoPlayer.pending;
    },
    get playing() {
      return videoPlayer.playing;
    },
    follow: (cue, follower) => videoPlayer.follow(cue, follower),
    leave: (follower) => videoPlayer.leave(follower),
    async refine(wanted) {
      videoPlayer.videoFrames.mipmaps = wanted.scaleFor(videoPlayer.natural) < MIPMAP_SCALE;
    },
    dispose: release,
  };
}
