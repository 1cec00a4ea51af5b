/** Reads the two kinds of animation that need no manager: `Sequence` and `AnimationPathCallback`. */
import { type TrackKeyframe, trackOf } from '../../../timeline/tracks/track.ts';
import type { PathMotion, Sequence } from '../../model/description.ts';
import type { Block } from './syntax/blocks.ts';
import {
  blockOf,
  choiceOf,
  flagOf,
  listIn,
  numberOf,
  numbersOf,
  occurrencesOf,
  rowsIn,
  vec3Of,
} from './syntax/fields.ts';
import { updateCallbacksOf } from './syntax/nodes.ts';

const LOOP_MODES = { LOOP: 'loop', SWING: 'swing', NO_LOOPING: 'none' } as const;
const KEY_LENGTH = 11;

export function pathMotionOf(node: Block): PathMotion | undefined {
  const callback = updateCallbacksOf(node).find(({ type }) => type.endsWith('AnimationPathCallback'));
  const path = callback && blockOf(callback, 'AnimationPath', 'osg::AnimationPath');
  const rows = path ? rowsIn(blockOf(path, 'ControlPoints'), KEY_LENGTH) : [];
  const track = trackOf(rows.filter((row) => row.every(Number.isFinite)) as unknown as TrackKeyframe[]);
  if (!callback || !path || !track) return undefined;
  return {
    track,
    timing: {
      offsetSeconds: numberOf(callback, 'timeOffset') ?? 0,
      multiplier: numberOf(callback, 'timeMultiplier') ?? 1,
      loopMode: LOOP_MODES[choiceOf(path, 'LoopMode', ['SWING', 'NO_LOOPING']) ?? 'LOOP'],
    },
    pivot: vec3Of(callback, 'pivotPoint') ?? [0, 0, 0],
    inverse: flagOf(callback, 'useInverseMatrix') ?? false,
  };
}

/**
 * `places` holds each child's index among the node's children in the file. As in OpenSceneGraph, a higher "speed" plays
 * more slowly, and a negative one plays backwards.
 */
export function sequenceOf(block: Block, places: readonly number[]): Sequence {
  const times = listIn(blockOf(block, 'frameTime'));
  const count = (places.at(-1) ?? -1) + 1;
  const [mode, interval] = occurrencesOf(block, 'interval').at(-1) ?? [];
  const [begin = 0, end = count - 1] = (Array.isArray(interval) ? interval : []).map((place) =>
    place >= 0 && place < count ? Math.floor(place) : count - 1,
  );
  const [speed = 1, repeats = -1] = numbersOf(block, 'duration', 2) ?? [];
  const way = Array.from({ length: Math.abs(end - begin) + 1 }, (_, step) => begin + step * Math.sign(end - begin));
  const forth = speed < 0 ? way.toReversed() : way;
  const pass = mode === 'SWING' ? [...forth, ...forth.slice(1, -1).reverse()] : forth;
  const indices = new Map(places.map((place, index) => [place, index]));
  const childAt = (place = -1): number => indices.get(place) ?? -1;
  let seconds = 0;
  const turns = pass.map((place) => {
    seconds += Math.max(0, times[place] ?? numberOf(block, 'defaultTime') ?? 1) * Math.abs(speed);
    return [childAt(place), seconds] as const;
  });
  const cleared = flagOf(block, 'clearOnStop') ?? false;
  if (choiceOf(block, 'mode', ['START', 'RESUME']) === undefined || !(seconds > 0)) {
    return { turns, endSeconds: 0, rest: cleared ? -1 : childAt(begin) };
  }
  const last = mode === 'SWING' && repeats % 2 === 0 ? forth[0] : forth.at(-1);
  return {
    turns,
    endSeconds: repeats < 0 ? Infinity : (seconds * repeats) / (mode === 'SWING' ? 2 : 1),
    rest: cleared ? -1 : childAt(last),
  };
}
