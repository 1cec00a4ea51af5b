/** Evaluates a model's clips. The result depends on the time alone, so any moment can be drawn at once. */
import { Matrix4, Quaternion, Vector3, Vector4 } from 'three';
import type { Channel, Clip } from '../model/description.ts';

interface Span {
  /** These are the indices of the keys before and after the time. */
  readonly from: number;
  readonly to: number;
  readonly ratio: number;
}

export function spanAt(times: Float64Array, seconds: number): Span {
  let [from, to] = [0, times.length - 1];
  if (seconds <= (times[from] as number)) return { from, to: from, ratio: 0 };
  if (seconds >= (times[to] as number)) return { from: to, to, ratio: 0 };
  while (to - from > 1) {
    const middle = (from + to) >> 1;
    if ((times[middle] as number) <= seconds) from = middle;
    else to = middle;
  }
  return { from, to, ratio: (seconds - (times[from] as number)) / ((times[to] as number) - (times[from] as number)) };
}

function timeInClip({ seconds: length, loopMode }: Clip, seconds: number): number {
  if (!(length > 0)) return 0;
  if (loopMode === 'none') return Math.min(seconds, length);
  return loopMode === 'swing' ? length - Math.abs((seconds % (2 * length)) - length) : seconds % length;
}

/** Plays some of a model's clips. If several have a channel for one target, the last of them wins. */
export class Poser {
  /** This is true if the pose changes with the clock. */
  readonly moves: boolean;
  readonly #channels = new Map<number, { channel: Channel; clip: Clip }>();

  constructor(clips: readonly Clip[]) {
    for (const clip of clips) {
      for (const channel of clip.channels) {
        if (channel.times.length > 0) this.#channels.set(channel.target, { channel, clip });
      }
    }
    this.moves = [...this.#channels.values()].some(({ channel, clip }) => clip.seconds > 0 && channel.times.length > 1);
  }

  animates(id: number | undefined): id is number {
    return id !== undefined && this.#channels.has(id);
  }

  /** Returns the matrix of a transform node, or null if no clip animates it. */
  matrixAt(id: number, seconds: number): Matrix4 | null {
    const keys = this.#keysAt(id, seconds);
    if (!keys) return null;
    const { values, from, to, ratio } = keys;
    const between = (column: number): Vector3 =>
      new Vector3()
        .fromArray(values, from * 10 + column)
        .lerp(new Vector3().fromArray(values, to * 10 + column), ratio);
    const rotationAt = (key: number): Quaternion => new Quaternion().fromArray(values, key * 10 + 3).normalize();
    return new Matrix4().compose(between(0), rotationAt(from).slerp(rotationAt(to), ratio), between(7));
  }

  /** Returns the weight of a morph target, or null if no clip animates it. */
  weightAt(id: number, seconds: number): number | null {
    const keys = this.#keysAt(id, seconds);
    return (
      keys && (keys.values[keys.from] as number) * (1 - keys.ratio) + (keys.values[keys.to] as number) * keys.ratio
    );
  }

  /** Returns the diffuse colour of a material, or null if no clip animates it. */
  colorAt(id: number, seconds: number): Vector4 | null {
    const keys = this.#keysAt(id, seconds);
    if (!keys) return null;
    const { values, from, to, ratio } = keys;
    return new Vector4().fromArray(values, from * 4).lerp(new Vector4().fromArray(values, to * 4), ratio);
  }

  #keysAt(id: number, seconds: number): (Span & { values: Float64Array }) | null {
    const playing = this.#channels.get(id);
    if (!playing) return null;
    const { channel, clip } = playing;
    return { values: channel.values, ...spanAt(channel.times, timeInClip(clip, seconds)) };
  }
}
