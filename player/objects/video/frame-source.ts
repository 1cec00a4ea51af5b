import type { Texture } from 'three';
import type { Size } from '../../../schema/show/size.ts';
import type { AlphaKind } from '../../scene/quad.ts';
import type { Coverage } from '../still/still-source.ts';

/** Times that should be equal may differ by this much, through rounding. */
export const TIME_SLACK_SECONDS = 1e-4;

export interface Frame {
  /** When it is due in its film. */
  readonly seconds: number;
  readonly texture: Texture;
  readonly alpha: AlphaKind;
}

/** What the show's clock asks of a film. */
export interface Cue {
  readonly seconds: number;
  /** The object's own clock, which goes back only on a restart. */
  readonly clockSeconds: number;
  /** `hold` asks for the exact frame. `finish` lets a film that is a moment late play its last frames and sound. */
  readonly action: 'play' | 'hold' | 'finish';
  /** The length of a pass, if it loops. */
  readonly loopSeconds: number | null;
  readonly volume: number;
}

/** Pictures or sound that change with time: a movie, a stream, a sequence or an animation. */
export interface FrameSource {
  readonly natural: Size;
  /** Infinite for a live stream. */
  readonly lengthSeconds: number;
  readonly frameSeconds: number;
  readonly hasSound: boolean;
  /** The latest that were due, oldest first. None for a sound. */
  readonly frames: readonly Frame[];
  /** Settles when the frame that was last asked for has come, or cannot. Null when nothing is awaited. */
  readonly pending: Promise<unknown> | null;
  /** Whether it runs by itself, and so must go on being cued. */
  readonly rolling: boolean;
  /** A film may serve several objects in turn. `follower` tells them apart. */
  follow(cue: Cue, follower: object): void;
  /** Stops and rewinds, unless another object has taken it over. */
  leave(follower: object): void;
  refine(coverage: Coverage): Promise<void>;
  dispose(): void;
}
