import type { Size } from '../../../schema/show/size.ts';
import type { Resource } from '../../scene/cache.ts';
import { driftOf, MAX_DRIFT_SECONDS, rateFor } from './drift.ts';
import { type Cue, type Frame, TIME_SLACK_SECONDS } from './frame-source.ts';
import type { VideoFrames } from './video-frames.ts';
import type { VideoLink } from './video-link.ts';

interface VideoPlayerOptions {
  /** The position at which the video waits while no object is showing it. */
  readonly startSeconds: number;
  /** The length that the host reports. For a converted copy, that is the length of the original. */
  readonly statedSeconds: number | null;
  /** Drift smaller than this is not corrected. */
  readonly slackSeconds: number;
  onFailure(cause: string): void;
}

const RETRY_SECONDS = 2;
/** A video that should be playing is reconnected if it has made no progress for this long. */
const STALLED_SECONDS = 8;
/** A file that exceeds its stated length by less than this is taken to be padded, and the stated length is used. */
const PADDING_SECONDS = 0.03;
/** A gap this long between cues means that the page itself was blocked or asleep. */
const AWAY_SECONDS = 4;
const MAX_LEAD_SECONDS = 5;
/** The longest wait for a frame after a seek. A browser presents none if the page is hidden. */
const PRESENT_TIMEOUT_MILLISECONDS = 250;
/** An estimate for the cache, which allows for the frames that the decoder holds as well as those in textures. */
const BYTES_PER_PIXEL = 16;

const wallSeconds = (): number => performance.now() / 1000;

/**
 * Plays, pauses and seeks a video element so that it follows the show's clock. `openMovie` wraps it as a `FrameSource`.
 * After a failure it keeps its last frame on screen and reconnects.
 */
export class VideoPlayer implements Resource {
  readonly natural: Size;
  readonly lengthSeconds: number;
  readonly bytes: number;
  readonly videoFrames: VideoFrames;
  pending: Promise<void> | null = null;
  readonly #link: VideoLink;
  readonly #video: HTMLVideoElement;
  readonly #options: VideoPlayerOptions;
  readonly #live: boolean;
  #follower: object | null = null;
  #clockSeconds = 0;
  #playedAt = wallSeconds();
  /** The position at which the video is paused, or null while it plays. */
  #heldAt: number | null = null;
  /** The time that the last seek took. A seek to catch up aims this far ahead of the running clock. */
  #leadSeconds = 0;
  #lastSeek = { videoSeconds: 0, at: wallSeconds() };
  #progress = { videoSeconds: 0, at: wallSeconds() };

  constructor(link: VideoLink, videoFrames: VideoFrames, options: VideoPlayerOptions) {
    const { video } = link;
    this.#link = link;
    this.#video = video;
    this.#options = options;
    this.#live = link.connection.live;
    this.videoFrames = videoFrames;
    this.natural = { width: video.videoWidth || 1, height: video.videoHeight || 1 };
    const stated = options.statedSeconds ?? Infinity;
    const padded = video.duration > stated && video.duration < stated + PADDING_SECONDS;
    this.lengthSeconds = this.#live ? Infinity : padded ? stated : video.duration;
    this.bytes = this.natural.width * this.natural.height * BYTES_PER_PIXEL;
    videoFrames.capture(video.currentTime);
    this.#rewind();
  }

  get frames(): readonly Frame[] {
    return this.videoFrames.frames;
  }

  get playing(): boolean {
    return !this.#video.paused && this.#link.failure === null;
  }

  /** This is also true if the browser does not say whether there is sound. */
  get hasSound(): boolean {
    return (this.#video as { webkitAudioDecodedByteCount?: number }).webkitAudioDecodedByteCount !== 0;
  }

  follow(cue: Cue, follower: object): void {
    const restarted = this.#follower === null || cue.clockSeconds < this.#clockSeconds;
    this.#follower = follower;
    this.#clockSeconds = cue.clockSeconds;
    this.#video.volume = cue.volume;
    this.#link.connection.setIdle(false);
    const nearlyOver = this.playing && this.lengthSeconds - this.#video.currentTime < MAX_DRIFT_SECONDS;
    if (this.#link.failure !== null) this.#recover(this.#link.failure, cue);
    else if (cue.action === 'play') this.#play(cue, restarted);
    else if (cue.action === 'finish' && (nearlyOver || this.#video.ended)) this.#video.loop = false;
    else this.#hold(cue.seconds);
  }

  leave(follower: object): void {
    if (this.#follower !== follower) return;
    this.#follower = null;
    this.#rewind();
  }

  dispose(): void {
    this.videoFrames.dispose();
    this.#link.close();
  }

  #rewind(): void {
    this.#hold(Math.min(this.#options.startSeconds, this.lengthSeconds));
    this.#link.connection.setIdle(true);
  }

  #hold(seconds: number): void {
    this.#video.pause();
    this.#video.loop = false;
    this.videoFrames.frozen = false;
    if (this.#heldAt !== seconds && !this.#live) this.#seek(seconds);
    this.#heldAt = seconds;
  }

  #play(cue: Cue, restarted: boolean): void {
    const video = this.#video;
    // If the page itself was blocked or asleep, the lack of progress does not mean that the video has stalled.
    const wasAway = wallSeconds() - this.#playedAt > AWAY_SECONDS;
    this.#playedAt = wallSeconds();
    if (wasAway || this.#heldAt !== null || video.currentTime !== this.#progress.videoSeconds || video.ended) {
      this.#progress = { videoSeconds: video.currentTime, at: wallSeconds() };
    } else if (wallSeconds() - this.#progress.at > STALLED_SECONDS + this.#leadSeconds) {
      this.#link.fail('no more of it arrives');
      return;
    }
    this.#heldAt = null;
    video.loop = cue.loopSeconds !== null && !this.#live;
    if (this.#live || this.#correctDrift(cue, restarted)) this.#resume();
    else video.pause();
  }

  /** Seeks or changes the rate to follow the cue. Returns false if the video must pause for the clock to catch up. */
  #correctDrift({ seconds, loopSeconds }: Cue, restarted: boolean): boolean {
    const video = this.#video;
    if (video.readyState === video.HAVE_NOTHING) return true;
    const drift = driftOf(video.currentTime, seconds, loopSeconds);
    const busy = video.seeking || (video.readyState < video.HAVE_FUTURE_DATA && !video.ended);
    if (restarted && (video.ended || drift > this.#options.slackSeconds || drift < -MAX_DRIFT_SECONDS))
      this.#seek(seconds);
    else if (busy && drift < MAX_DRIFT_SECONDS + this.#leadSeconds) return true;
    else if (Math.abs(drift) <= MAX_DRIFT_SECONDS) {
      this.videoFrames.frozen = false;
      const rate = rateFor(drift, video.playbackRate, this.#options.slackSeconds);
      if (rate !== video.playbackRate) video.playbackRate = rate;
    } else if (drift > 0 && drift <= this.#leadSeconds) return false;
    else if (!video.seeking) this.#catchUp(seconds, loopSeconds);
    return true;
  }

  #catchUp(seconds: number, loopSeconds: number | null): void {
    // A video that seeks past the end of its data jumps to its end, or loops, without reporting an error.
    const strayed = Math.abs(driftOf(this.#video.currentTime, this.#lastSeek.videoSeconds, loopSeconds));
    if (strayed > MAX_DRIFT_SECONDS + 2 * (wallSeconds() - this.#lastSeek.at))
      this.#link.fail('the file ends too soon');
    else this.#seek((seconds + this.#leadSeconds) % (loopSeconds ?? Infinity));
  }

  #resume(): void {
    const video = this.#video;
    if (video.muted && navigator.userActivation?.hasBeenActive) video.muted = false;
    if (!video.paused || video.ended) return;
    video.play().catch((error: Error) => {
      // A browser that the host did not start refuses to play sound until the user has interacted with the page.
      if (error.name === 'NotAllowedError') video.muted = true;
    });
  }

  #seek(seconds: number): void {
    if (this.#video.readyState === this.#video.HAVE_NOTHING) return;
    const began = wallSeconds();
    this.#lastSeek = { videoSeconds: seconds, at: began };
    const presented = this.frames.length > 0 ? this.videoFrames.next() : null;
    const seeking = this.#link.until('seeked').then(async () => {
      this.#leadSeconds = Math.min(MAX_LEAD_SECONDS, wallSeconds() - began);
      await Promise.race([presented, new Promise((resolve) => setTimeout(resolve, PRESENT_TIMEOUT_MILLISECONDS))]);
      if (this.pending !== seeking) return;
      this.pending = null;
      if (this.#video.paused) this.videoFrames.capture(seconds);
    });
    this.pending = seeking;
    this.#video.currentTime = seconds + TIME_SLACK_SECONDS;
  }

  #recover(cause: string, { action }: Cue): void {
    this.#options.onFailure(cause);
    this.#video.pause();
    if (action !== 'play' || wallSeconds() - this.#progress.at < RETRY_SECONDS) return;
    this.videoFrames.frozen = !this.#live;
    this.#link.reconnect();
    this.#progress = { videoSeconds: 0, at: wallSeconds() };
    this.#lastSeek = this.#progress;
  }
}
