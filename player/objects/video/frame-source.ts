import type { Texture } from 'three';
import type { Size } from '../../../schema/show/size.ts';
import type { PackedViews } from '../../protocol/media/stereo-tag.ts';
import type { AlphaKind } from '../../scene/quad.ts';
import type { Coverage } from '../still/still-source.ts';

/** Times that should be equal may differ by this much because of rounding. */
export const TIME_SLACK_SECONDS = 1e-4;

export interface Frame {
  /** The frame's timestamp within its source. */
  readonly seconds: number;
  readonly texture: Texture;
  readonly alpha: AlphaKind;
}

/** Tells a frame source where it should be, according to the show's clock, and whether to play. */
export interface Cue {
  readonly seconds: number;
  /** The time on the object's own clock. Unlike `seconds`, it goes back only on a restart. */
  readonly clockSeconds: number;
  /** `hold` pauses on the exact frame. `finish` lets a source that is slightly late play its last frames and sound. */
  readonly action: 'play' | 'hold' | 'finish';
  /** The length of one pass, or null if the source does not loop. */
  readonly loopSeconds: number | null;
  readonly volume: number;
}

/** Supplies pictures or sound that change with time: a movie, a stream, an image sequence or an animated image. */
export interface FrameSource {
  readonly natural: Size;
  /** The length is Infinity for a live stream. */
  readonly lengthSeconds: number;
  readonly frameSeconds: number;
  readonly hasSound: boolean;
  /** Where the two eyes' views are in each frame, if a movie's own tags say so and the show does not. */
  readonly views?: PackedViews;
  /** The most recent frames that became due, oldest first. A sound file has none. */
  readonly frames: readonly Frame[];
  /** Settles when the frame last asked for has arrived or failed. It is null when no frame is awaited. */
  readonly pending: Promise<unknown> | null;
  /** True while the source runs on its own clock, and so needs further cues. */
  readonly playing: boolean;
  /** Obeys a cue. A source may serve several objects in turn, and `follower` identifies the caller. */
  follow(cue: Cue, follower: object): void;
  /** Stops and rewinds, unless another object has taken the source over. */
  leave(follower: object): void;
  refine(coverage: Coverage): Promise<void>;
  dispose(): void;
}
