/** Gives the layouts of `osgAnimation`'s classes, as `classes.ts` does, and reads their own types of property. */
import { channelLayoutOf } from '../osg/animation/curves.ts';
import { isObject, type Numbers } from './objects.ts';
import {
  all,
  braced,
  flagged,
  labelled,
  labelledNumber,
  listOf,
  numeric,
  object,
  type Read,
  record,
  string,
} from './reads.ts';

const qualified = (names: string): string => names.replace(/\S+/g, 'osgAnimation::$&');

export const ANIMATION_CLASSES: Readonly<Record<string, string>> = {
  'osgAnimation::Skeleton': 'MatrixTransform',
  'osgAnimation::Bone': 'MatrixTransform InvBindMatrixInSkeletonSpace:matrix MatrixInSkeletonSpace:matrix',
  'osgAnimation::RigGeometry':
    'Geometry InfluenceMap?influences SourceGeometry:object RigTransformImplementation:object@145',
  'osgAnimation::MorphGeometry': `Geometry Method:enum MorphTargets?morphTargets MorphNormals:bool VertexData?morphSource@132
    NormalData?morphSource@132 MorphTransformImplementation:object@147`,
  [qualified('BasicAnimationManager TimelineAnimationManager')]:
    'Object NestedCallback:object@-100 Animations?objects AutomaticLink:bool',
  'osgAnimation::Animation': 'Object Duration:d Weight:f StartTime:d PlayMode:enum Channels?channels',
  [qualified('UpdateMatrixTransform UpdateBone')]: 'Callback StackedTransforms?objects',
  'osgAnimation::UpdateMorph': 'Callback TargetNames:stringList@132',
  'osgAnimation::UpdateSkeleton': 'Callback',
  [qualified(`UpdateMaterial UpdateFloatUniform UpdateVec2fUniform UpdateVec3fUniform UpdateVec4fUniform
    UpdateMatrixfUniform`)]: 'Object …',
  'osgAnimation::StackedTranslateElement': 'Object Translate:3f',
  'osgAnimation::StackedScaleElement': 'Object Scale:3f',
  'osgAnimation::StackedQuaternionElement': 'Object Quaternion:4d',
  'osgAnimation::StackedRotateAxisElement': 'Object Axis:3f Angle:d',
  'osgAnimation::StackedMatrixElement': 'Object Matrix:matrix',
};

function keyOf(type: string): Read | null {
  const layout = channelLayoutOf(type);
  if (!layout) return null;
  const value = numeric(`${layout.keySize}${/^(Double|Quat|Matrix)/.test(type) ? 'd' : 'f'}`);
  return all(numeric('d'), type.startsWith('Matrix') ? braced(value) : value);
}

const channel: Read = (source, owner) => {
  const type = String(labelled(string)(source, owner)).slice(0, 80);
  const key = keyOf(type);
  const keys: Record<string, Read> = key ? { Keyframes: labelled(flagged(listOf(key))) } : {};
  return braced(record(type, { Name: labelled(string), Target: labelled(string), ...keys }))(source, owner);
};

/** A morph's stored vertices may be those of some moment. If it has a source that is not empty, that replaces them. */
const morphSource: Read = braced((source) => {
  const array = source.array();
  return isObject(array) && (array.fields.get('vector') as Numbers).length > 0 ? array : null;
});

export const ANIMATION_READS: Readonly<Record<string, Read>> = {
  channels: listOf(channel),
  influences: listOf(all(labelled(string), listOf(all(numeric('i'), numeric('f'))))),
  morphTargets: listOf(record('MorphTarget', { Weight: labelledNumber('f'), SourceGeometry: object })),
  morphSource,
};
