/** Reads and evaluates the channels of an `osgAnimation::Animation`. */
import { Quaternion } from 'three';
import { spanAt } from '../../../animation/pose.ts';
import type { ModelBuilder } from '../../../model/model-builder.ts';
import type { Block } from '../syntax/blocks.ts';
import { blockOf, blocksIn, rowsIn, textOf } from '../syntax/fields.ts';

export interface Curve {
  /** This names the part of the target that is animated: a stacked element, or the number of a morph target. */
  readonly name: string;
  readonly target: string;
  /** A value has this many numbers. */
  readonly size: number;
  readonly times: Float64Array;
  valueAt(seconds: number): readonly number[];
}

interface ChannelLayout {
  readonly size: number;
  /** A key has this many numbers after its time. A Bézier key has a value and two control points. */
  readonly keySize: number;
  readonly interpolation: string;
}

const SIZES: Readonly<Record<string, number>> = { Double: 1, Float: 1, Vec2: 2, Vec3: 3, Vec4: 4, Quat: 4, Matrix: 16 };
const CHANNEL_TYPE = /^(Double|Float|Vec[234]|Quat|Matrix)(Step|Linear|SphericalLinear|CubicBezier)Channel$/;

/** Returns null if the type is not that of a channel. */
export function channelLayoutOf(type: string): ChannelLayout | null {
  const [, value = '', interpolation = ''] = CHANNEL_TYPE.exec(type) ?? [];
  const size = SIZES[value];
  return size ? { size, keySize: interpolation === 'CubicBezier' ? 3 * size : size, interpolation } : null;
}

function interpolate(from: number[], to: number[], ratio: number, { size, interpolation }: ChannelLayout): number[] {
  const start = from.slice(0, size);
  if (interpolation === 'Step') return start;
  if (interpolation === 'SphericalLinear') {
    const turnOf = (key: number[]): Quaternion => new Quaternion().fromArray(key).normalize();
    return turnOf(from).slerp(turnOf(to), ratio).toArray();
  }
  const rest = 1 - ratio;
  return start.map((value, axis) => {
    const end = to[axis] as number;
    if (interpolation === 'Linear') return value * rest + end * ratio;
    // Both control points of a span are stored with its first key.
    const [first, second] = [from[size + axis] as number, from[2 * size + axis] as number];
    return value * rest ** 3 + 3 * ratio * rest * (first * rest + second * ratio) + end * ratio ** 3;
  });
}

/** Before OpenSceneGraph 2.9, every channel was a `Channel`, whose keys said what they held. */
function typeOf(channel: Block): string {
  if (channel.type !== 'Channel') return channel.type;
  return textOf(channel, 'Keyframes') === 'Quat' ? 'QuatSphericalLinearChannel' : 'Vec3LinearChannel';
}

function readCurve(channel: Block, builder: ModelBuilder): Curve | null {
  const layout = channelLayoutOf(typeOf(channel));
  if (!layout) {
    builder.warnUnsupported(channel, `A channel of the kind ${channel.type} is not played.`);
    return null;
  }
  const rows = rowsIn(blockOf(channel, 'Keyframes'), 1 + layout.keySize);
  const keys = rows.filter((row) => row.every(Number.isFinite)).sort(([a = 0], [b = 0]) => a - b);
  if (keys.length < rows.length) builder.warnDamaged(channel, 'Keys that are not finite numbers are left out.');
  if (keys.length === 0) return null;
  const times = Float64Array.from(keys, ([time = 0]) => time);
  const values = keys.map((key) => key.slice(1));
  return {
    name: textOf(channel, 'name') ?? '',
    target: textOf(channel, 'target') ?? '',
    size: layout.size,
    times,
    valueAt(seconds) {
      const { from, to, ratio } = spanAt(times, seconds);
      return interpolate(values[from] as number[], values[to] as number[], ratio, layout);
    },
  };
}

export function readCurves(animation: Block, builder: ModelBuilder): Curve[] {
  return blocksIn(animation).flatMap((block) => (block.type.endsWith('Channel') && readCurve(block, builder)) || []);
}
