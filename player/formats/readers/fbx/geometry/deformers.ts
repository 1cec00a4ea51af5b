/** Reads the skin and the blend shapes of a mesh. */
import { Matrix4 } from 'three';
import type { PointDeformation } from '../../../common/point-deformation.ts';
import type { ModelBuilder } from '../../../model/model-builder.ts';
import type { Animator } from '../animation/animator.ts';
import { type Pose, REST_POSE } from '../animation/pose.ts';
import { type FbxObject, sourcesOf } from '../document/document.ts';
import { asText, childOf, childrenOf, type FbxRecord, type Numbers, numbersIn, textIn } from '../syntax/records.ts';

/** These are the parts of the scene that meshes need. */
export interface MeshContext {
  readonly builder: ModelBuilder;
  readonly animator: Animator;
  readonly isFromBlender: boolean;
  /** Returns the `id` of a model's transform node. */
  idOf(model: FbxObject): number;
}

/** A channel's property holds a percentage. Each of its shapes is at full weight when that reaches its `percents`. */
interface BlendChannel {
  readonly owner: FbxObject;
  readonly property: string;
  readonly shapes: readonly FbxRecord[];
  readonly percents: readonly number[];
  /** Blender gives a percentage for each point that a shape lists, from the vertex group that limits the shape. */
  readonly pointPercents?: Numbers;
}

/** Returns the clusters of a mesh's skin that move some points, each with the model that is its joint. */
export function clustersOf(geometry: FbxObject): { cluster: FbxObject; joint: FbxObject }[] {
  return sourcesOf(geometry, 'Deformer', 'Skin')
    .flatMap((skin) => sourcesOf(skin, 'Deformer', 'Cluster'))
    .flatMap((cluster) => {
      const [joint] = sourcesOf(cluster, 'Model');
      return joint && numbersIn(cluster.record, 'Indexes').length > 0 ? [{ cluster, joint }] : [];
    });
}

function warnOfDeformers(geometry: FbxObject, builder: ModelBuilder): void {
  for (const deformer of sourcesOf(geometry, 'Deformer')) {
    const { subtype, record } = deformer;
    const type = textIn(record, 'SkinningType');
    if (subtype !== 'Skin' && subtype !== 'BlendShape') {
      builder.warnUnsupported(record.at, `A mesh is drawn without its ${subtype || 'deformer'}.`);
    } else if (type === 'DualQuaternion' || (type === 'Blend' && numbersIn(record, 'BlendWeights').some(Boolean))) {
      builder.warnUnsupported(
        record.at,
        'Dual-quaternion skins are blended linearly, so they are thinner where they bend.',
      );
    }
    for (const cluster of sourcesOf(deformer, 'Deformer', 'Cluster')) {
      if (textIn(cluster.record, 'Mode') === 'Additive') {
        builder.warnUnsupported(cluster.record.at, 'The joints of an additive skin are averaged instead.');
      }
      if (sourcesOf(cluster, 'Model').length === 0 && childOf(cluster.record, 'Indexes')) {
        builder.warnDamaged(cluster.record.at, 'A joint of a skin is missing, so it does not move the mesh.');
      }
    }
  }
}

function blendChannelsOf(geometry: FbxObject, isFromBlender: boolean): BlendChannel[] {
  // In version 6 the shapes are within the model, which has a property named after each.
  const inner = childrenOf(geometry.record, 'Shape').map((shape) => {
    return { owner: geometry, property: asText(shape.values[0]), shapes: [shape], percents: [100] };
  });
  const connected = sourcesOf(geometry, 'Deformer', 'BlendShape')
    .flatMap((deformer) => sourcesOf(deformer, 'Deformer', 'BlendShapeChannel'))
    .map((owner) => {
      const shapes = sourcesOf(owner, 'Geometry').map(({ record }) => record);
      const stated = numbersIn(owner.record, 'FullWeights');
      const isUsable =
        !isFromBlender &&
        stated.length === shapes.length &&
        stated.every((percent, at) => percent !== 0 && percent > (stated[at - 1] ?? -Infinity));
      const percents = shapes.map((_, at) => (isUsable ? (stated[at] as number) : (100 * (at + 1)) / shapes.length));
      return { owner, property: 'DeformPercent', shapes, percents, ...(isFromBlender && { pointPercents: stated }) };
    });
  return [...inner, ...connected];
}

/** The two shapes on either side of the percentage are mixed. The mesh itself counts as a shape at 0. */
function weightOf({ owner, property, percents }: BlendChannel, shape: number, pose: Pose): number {
  const [stated = 0] = numbersIn(owner.record, property);
  const [percent] = pose(owner, property, [stated || 0, 0, 0]);
  const stops = [0, ...percents].sort((a, b) => a - b);
  const above = stops.findIndex((stop, at) => at > 0 && (stop >= percent || at === stops.length - 1));
  const [low, high] = [stops[above - 1] as number, stops[above] as number];
  const fraction = (percent - low) / (high - low);
  return percents[shape] === high ? fraction : percents[shape] === low ? 1 - fraction : 0;
}

/** A shape lists only the points that it moves. This returns offsets for all of them, or null if all are zero. */
function offsetsOf(
  { pointPercents }: BlendChannel,
  shape: FbxRecord,
  name: string,
  length: number,
  builder: ModelBuilder,
): Float32Array | null {
  const listed = numbersIn(shape, name);
  if (!listed.some(Boolean)) return null;
  builder.reserve(length);
  const offsets = new Float32Array(length);
  for (const [at, point] of numbersIn(shape, 'Indexes').entries()) {
    const offset = listed.subarray(at * 3, at * 3 + 3);
    if (point >= 0 && point * 3 + 3 <= length && offset.length === 3 && offset.every(Number.isFinite)) {
      const share = (pointPercents?.[at] ?? 100) / 100;
      offsets.set(
        Array.from(offset, (value) => value * share || 0),
        Math.floor(point) * 3,
      );
    } else
      builder.warnDamaged(
        shape.at,
        'Offsets of a blend shape that are invalid, or belong to missing vertices, are left out.',
      );
  }
  return offsets;
}

function morphsOf(geometry: FbxObject, length: number, context: MeshContext): PointDeformation['morphs'] {
  const { builder, animator } = context;
  return blendChannelsOf(geometry, context.isFromBlender).flatMap((channel) =>
    channel.shapes.flatMap((shape, number) => {
      const [id, weight] = [builder.createId(), weightOf(channel, number, REST_POSE)];
      const inputs = [[channel.owner, channel.property]] as const;
      const moves = animator.addWeight(id, inputs, weight, (pose) => weightOf(channel, number, pose));
      const offsets = (moves || weight !== 0) && offsetsOf(channel, shape, 'Vertices', length, builder);
      return offsets
        ? [{ id, weight, offsets, normalOffsets: offsetsOf(channel, shape, 'Normals', length, builder) }]
        : [];
    }),
  );
}

/** `length` is three times the number of points, and `geometric` takes those to the coordinates of the mesh's model. */
export function deformersOf(
  geometry: FbxObject,
  length: number,
  geometric: Matrix4,
  context: MeshContext,
): PointDeformation {
  warnOfDeformers(geometry, context.builder);
  const joints = clustersOf(geometry).flatMap(({ cluster: { record }, joint }) => {
    // In a file, unlike in Autodesk's library, `Transform` takes the mesh's model to the joint.
    const toJoint = numbersIn(record, 'Transform');
    if (toJoint.length !== 16 || !toJoint.every(Number.isFinite)) {
      context.builder.warnDamaged(record.at, 'A joint of a skin has no valid bind pose, so it does not move the mesh.');
      return [];
    }
    const inverseBind = new Matrix4().fromArray(toJoint).multiply(geometric).toArray();
    return [
      {
        id: context.idOf(joint),
        inverseBind,
        points: numbersIn(record, 'Indexes'),
        weights: numbersIn(record, 'Weights'),
      },
    ];
  });
  return { joints, morphs: morphsOf(geometry, length, context) };
}
