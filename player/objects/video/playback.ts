/** Keeps an object's frame sources, one for each eye, on the show's clock and on the same frame as each other. */
import type { PictureSource } from '../../../schema/show/show.ts';
import type { ContentFrame, Playback } from '../../scene/object-content.ts';
import { type Playhead, playheadAt } from '../../timeline/tracks/playhead.ts';
import type { Cue, Frame, FrameSource } from './frame-source.ts';

interface EyeFrames {
  readonly frameSource: FrameSource;
  readonly source: PictureSource;
}

interface VideoPlayback extends Playback {
  frameOf(frameSource: FrameSource): Frame | undefined;
}

/**
 * The two files of a pair count as equally long if they differ by less than this. They often differ by the padding of a
 * sound track, and that difference would build up with each loop.
 */
const SAME_LENGTH_SECONDS = 0.5;

/** Returns the newest pair of left and right frames that have the same timestamp, or null if there is none. */
export function matchingFrames<Timed extends { readonly seconds: number }>(
  left: readonly Timed[],
  right: readonly Timed[],
  frameSeconds: number,
): [Timed, Timed] | null {
  for (const frame of left.toReversed()) {
    const match = right.findLast(({ seconds }) => Math.abs(seconds - frame.seconds) < frameSeconds / 2);
    if (match) return [frame, match];
  }
  return null;
}

function playheadOf(source: PictureSource, lengthSeconds: number, frame: ContentFrame): Playhead {
  if (!source.scrub) return playheadAt(source, lengthSeconds, frame.motionSeconds);
  return { seconds: Math.max(0, Math.min(1, (frame.pointer[source.scrub] + 1) / 2)) * lengthSeconds, phase: 'over' };
}

function actionOf({ seconds, phase }: Playhead, lengthSeconds: number, running: boolean): Cue['action'] {
  if (!running) return 'hold';
  if (phase === 'playing') return 'play';
  return phase === 'over' && seconds >= lengthSeconds ? 'finish' : 'hold';
}

/** `eyes` lists each distinct frame source once, with the left eye's first. */
export function playbackOf(eyes: readonly EyeFrames[], silent = false): VideoPlayback {
  const frameSources = eyes.map(({ frameSource }) => frameSource);
  const [left, right] = frameSources;
  const shortest = Math.min(...frameSources.map(({ lengthSeconds }) => lengthSeconds));
  // Only one source is audible, because a pair's sound would echo if both files played it.
  const audible = silent ? undefined : frameSources.find(({ hasSound }) => hasSound);
  let shown = frameSources.map(({ frames }) => frames.at(-1));
  let over = false;

  const playback: VideoPlayback = {
    follow(frame) {
      over = true;
      for (const { frameSource, source } of eyes) {
        const length =
          frameSource.lengthSeconds - shortest < SAME_LENGTH_SECONDS ? shortest : frameSource.lengthSeconds;
        const playhead = playheadOf(source, length, frame);
        if (playhead.phase !== 'over') over = false;
        const volume = frame.variables?.numbers.get(source.volumeProperty ?? '') ?? source.volume;
        const cue: Cue = {
          seconds: playhead.seconds,
          clockSeconds: frame.motionSeconds,
          action: actionOf(playhead, length, frame.running),
          loopSeconds: source.looping && playhead.phase !== 'over' ? length : null,
          volume: frameSource === audible ? Math.max(0, Math.min(1, volume)) : 0,
        };
        frameSource.follow(cue, playback);
      }
      const inMotion = (frame.running && !over) || playback.pending !== null;
      const frameSeconds = Math.max(...frameSources.map((frameSource) => frameSource.frameSeconds));
      const matched = left && right && inMotion ? matchingFrames(left.frames, right.frames, frameSeconds) : null;
      const before = shown;
      shown = matched ?? frameSources.map(({ frames }) => frames.at(-1));
      return shown.some((each, eye) => each !== before[eye]);
    },
    lengthSeconds: Math.max(
      ...eyes.map(({ frameSource, source }) => source.delaySeconds + frameSource.lengthSeconds - source.startSeconds),
    ),
    frameOf: (frameSource) => shown[frameSources.indexOf(frameSource)],
    get settled() {
      return over && !frameSources.some(({ playing }) => playing);
    },
    get pending() {
      const awaited = frameSources.flatMap(({ pending }) => pending ?? []);
      return awaited.length > 0 ? Promise.race(awaited) : null;
    },
    leave() {
      for (const frameSource of frameSources) frameSource.leave(playback);
    },
  };
  return playback;
}
