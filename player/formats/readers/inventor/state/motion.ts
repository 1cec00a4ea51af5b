/** Reads the animated nodes: `Rotor`, `Pendulum`, `Shuttle` and `Blinker`. Their `speed` is in cycles per second. */
import { Quaternion, Vector3 } from 'three';
import type { Track, TrackKeyframe } from '../../../../timeline/tracks/track.ts';
import type { PathMotion, Sequence } from '../../../model/description.ts';
import { type IvNode, numberOf, vec3Of } from '../syntax/tree.ts';
import { axisAngleOf } from './transforms.ts';

const KEYS_PER_CYCLE = 48;

function quaternionOf(node: IvNode, field: string, moreRadians = 0): Quaternion {
  const { axis, radians } = axisAngleOf(node, field);
  return new Quaternion().setFromAxisAngle(axis, radians + moreRadians);
}

function poseAt(node: IvNode, share: number): [Vector3, Quaternion] {
  const swing = (1 - Math.cos(share * 2 * Math.PI)) / 2;
  if (node.type === 'Rotor') return [new Vector3(), quaternionOf(node, 'rotation', share * 2 * Math.PI)];
  if (node.type === 'Pendulum')
    return [new Vector3(), quaternionOf(node, 'rotation0').slerp(quaternionOf(node, 'rotation1'), swing)];
  return [
    new Vector3(...vec3Of(node, 'translation0')).lerp(new Vector3(...vec3Of(node, 'translation1')), swing),
    new Quaternion(),
  ];
}

export function isRunning(node: IvNode): boolean {
  return numberOf(node, 'on', 1) !== 0 && numberOf(node, 'speed', 1) !== 0;
}

/** Returns null if the node is not a moving transform. */
export function motionOf(node: IvNode): PathMotion | null {
  if (!/^(Rotor|Pendulum|Shuttle)$/.test(node.type) || !isRunning(node)) return null;
  const track = Array.from({ length: KEYS_PER_CYCLE + 1 }, (_, index): TrackKeyframe => {
    const [position, turn] = poseAt(node, index / KEYS_PER_CYCLE);
    return [index / KEYS_PER_CYCLE, ...position.toArray(), ...turn.toArray(), 1, 1, 1];
  });
  const timing = { offsetSeconds: 0, multiplier: numberOf(node, 'speed', 1), loopMode: 'loop' } as const;
  return { track: track as unknown as Track, timing, pivot: [0, 0, 0], inverse: false };
}

/** A `Blinker` shows its children in turn, starting at `whichChild`. An only child is shown half of the time. */
export function blinkerSequenceOf(node: IvNode): Sequence {
  const { length } = node.children;
  const count = Math.max(2, length);
  const first = Math.max(0, Math.floor(numberOf(node, 'whichChild', 0)));
  const turnSeconds = 1 / Math.abs(numberOf(node, 'speed', 1)) / count;
  const turns = Array.from(
    { length: count },
    (_, turn) => [(first + turn) % count < length ? (first + turn) % count : -1, (turn + 1) * turnSeconds] as const,
  );
  return { turns, endSeconds: Infinity, rest: -1 };
}
