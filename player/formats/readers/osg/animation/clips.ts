/** Turns the animations that a file's managers hold into clips. */
import { groupBy } from '../../../../../schema/common/lists.ts';
import { sampleTransform, sampleValues, sampleWeight } from '../../../common/sample-animation.ts';
import type { Channel } from '../../../model/description.ts';
import type { ModelBuilder } from '../../../model/model-builder.ts';
import type { Block } from '../syntax/blocks.ts';
import { blockOf, blocksIn, choiceOf, numberOf, textOf, textsIn } from '../syntax/fields.ts';
import { blocksUnder, childNodesOf, classOf, updateCallbacksOf } from '../syntax/nodes.ts';
import { type Curve, readCurves } from './curves.ts';
import { curvesOfElements, matrixOfStack } from './stack.ts';
import { type AnimationTargets, morphTargetsOf } from './targets.ts';

const LOOP_MODES = { LOOP: 'loop', PPONG: 'swing', ONCE: 'none', STAY: 'none' } as const;

/** This is one animation's curves, by the names of their targets, and the factor by which its clock runs faster. */
interface Playing {
  readonly curves: ReadonlyMap<string, readonly Curve[]>;
  readonly speed: number;
}

function keyTimesOf(curves: readonly (Curve | undefined)[], speed: number): number[] {
  return curves.flatMap((curve) => Array.from(curve?.times ?? [], (time) => time / speed));
}

function transformChannels(
  node: Block,
  { curves, speed }: Playing,
  targets: AnimationTargets,
  builder: ModelBuilder,
): Channel[] {
  const stack = targets.stackOf(node);
  const own = stack?.name ? curvesOfElements(stack, curves.get(stack.name) ?? []) : [];
  if (!stack || own.length === 0) return [];
  const matrixAt = (seconds: number) => matrixOfStack(stack, own, seconds * speed);
  return [sampleTransform(targets.idOf(node), keyTimesOf(own, speed), matrixAt, builder)];
}

/** A channel's name is the number of a morph target, in each drawable of the node that has the callback. */
function morphChannels(
  node: Block,
  { curves, speed }: Playing,
  targets: AnimationTargets,
  builder: ModelBuilder,
): Channel[] {
  const callback = updateCallbacksOf(node).find((each) => classOf(each) === 'UpdateMorph');
  if (!callback) return [];
  const names = new Set([textOf(callback, 'name') ?? '', ...textsIn(blockOf(callback, 'TargetNames'))]);
  const own = [...names].flatMap((name) => curves.get(name) ?? []);
  return childNodesOf(node).flatMap((drawable) => {
    const morphs = morphTargetsOf(drawable);
    return own.flatMap((curve) => {
      const morph = curve.size === 1 && morphs[Number.parseInt(curve.name, 10)];
      const weightAt = (seconds: number): number => Math.max(0, curve.valueAt(seconds * speed)[0] as number);
      return morph ? [sampleWeight(targets.idOf(morph), keyTimesOf([curve], speed), weightAt, builder)] : [];
    });
  });
}

function materialChannels(
  material: Block,
  { curves, speed }: Playing,
  targets: AnimationTargets,
  builder: ModelBuilder,
): Channel[] {
  const callback = updateCallbacksOf(material).find((each) => classOf(each) === 'UpdateMaterial');
  const own = callback && curves.get(textOf(callback, 'name') ?? '');
  const curve = own?.findLast(({ name, size }) => name.includes('diffuse') && size === 4);
  if (!curve) return [];
  return [
    sampleValues(
      targets.idOf(material),
      keyTimesOf([curve], speed),
      4,
      (seconds) => curve.valueAt(seconds * speed),
      builder,
    ),
  ];
}

/** `nodes` are the blocks that have update callbacks, which include materials. */
function addClip(animation: Block, nodes: readonly Block[], targets: AnimationTargets, builder: ModelBuilder): void {
  const all = readCurves(animation, builder);
  // As in OpenSceneGraph, the animation starts at time 0, but lasts only as long as from its first key to its last.
  const first = all.reduce((least, { times }) => Math.min(least, times[0] as number), Infinity);
  const keyedSeconds = all.reduce((most, { times }) => Math.max(most, (times.at(-1) as number) - first), 0);
  const duration = numberOf(animation, 'duration') ?? 0;
  const speed = duration > 0 && keyedSeconds > 0 ? keyedSeconds / duration : 1;
  const playing = { curves: groupBy(all, ({ target }) => target), speed };
  builder.reserve(nodes.length);
  const channels = nodes.flatMap((node) => [
    ...transformChannels(node, playing, targets, builder),
    ...morphChannels(node, playing, targets, builder),
    ...materialChannels(node, playing, targets, builder),
  ]);
  if (channels.length === 0) return;
  builder.addClip({
    name: textOf(animation, 'name') ?? '',
    seconds: keyedSeconds / speed,
    loopMode: LOOP_MODES[choiceOf(animation, 'playmode', ['ONCE', 'STAY', 'PPONG']) ?? 'LOOP'],
    channels,
  });
}

/** Adds the animations of any manager that the node has. They move the node and those below it. */
export function addClipsOf(node: Block, targets: AnimationTargets, builder: ModelBuilder): void {
  const managers = updateCallbacksOf(node).filter((callback) => classOf(callback).endsWith('AnimationManager'));
  if (managers.length === 0) return;
  const below = blocksUnder(node);
  builder.reserve(below.length);
  const nodes = below.filter((each) => updateCallbacksOf(each).length > 0);
  for (const animation of managers.flatMap(blocksIn)) {
    if (classOf(animation) === 'Animation') addClip(animation, nodes, targets, builder);
  }
}
