/** Finds the children, callbacks and matrices of the blocks that are nodes. */
import { Matrix4 } from 'three';
import { matrixOfPose } from '../../../model/bounds.ts';
import type { Pose } from '../../../model/description.ts';
import type { Block } from './blocks.ts';
import { blockOf, blocksIn, choiceOf, finiteNumbers, listIn, vec3Of, vec4Of } from './fields.ts';

/** Inside a node, blocks of these types are fields rather than children. */
const FIELDS = new Set(
  `StateSet GeoState Matrix PutMatrix InvBindMatrixInSkeletonSpace MatrixInSkeletonSpace Ranges Positions UserData Light
  TexGen ClipPlane EllipsoidModel ConvexPlanarOccluder Texture2D TextureWeights Material ShadowTechnique`.split(/\s+/),
);
const FIELD_PATTERN = /^$|^[a-z]\w*$|List$|Callbacks?$/;
const ABSOLUTE_FRAMES = ['ABSOLUTE', 'ABSOLUTE_RF', 'ABSOLUTE_RF_INHERIT_VIEWPOINT', 'RELATIVE_TO_ABSOLUTE'];

/** Returns a block's class without its namespace, which `.osg` files may leave out. */
export const classOf = ({ type }: Block): string => type.replace(/^\w+::/, '');

export function childNodesOf(parent: Block): Block[] {
  return blocksIn(parent).filter(({ type, counted }) => !counted && !FIELDS.has(type) && !FIELD_PATTERN.test(type));
}

/** Lists a block and all the blocks within it, breadth first. A shared block is listed once. */
export function blocksUnder(top: Block, innerOf = blocksIn): Block[] {
  const blocks = new Set([top]);
  for (const block of blocks) for (const inner of innerOf(block)) blocks.add(inner);
  return [...blocks];
}

/** Lists a node's update callbacks, including those that are nested in others. */
export function updateCallbacksOf(node: Block): Block[] {
  const callbacks = blockOf(node, 'UpdateCallbacks', 'UpdateCallback');
  const nestedIn = (block: Block): Block[] =>
    blocksIn(block).filter((inner) => block === callbacks || /^Update|(Callback|Manager)$/.test(classOf(inner)));
  return callbacks ? blocksUnder(callbacks, nestedIn).slice(1) : [];
}

export function isAbsolute(block: Block): boolean {
  return choiceOf(block, 'referenceFrame', ABSOLUTE_FRAMES) !== undefined;
}

export function poseOf(block: Block): Pose {
  return {
    position: vec3Of(block, 'position') ?? [0, 0, 0],
    rotation: vec4Of(block, 'attitude') ?? vec4Of(block, 'rotation') ?? [0, 0, 0, 1],
    scale: vec3Of(block, 'scale') ?? [1, 1, 1],
    pivot: vec3Of(block, 'pivotPoint') ?? [0, 0, 0],
  };
}

/** Returns the matrix that a block holds under this name, or null if it has none or a damaged one. */
export function matrixIn(block: Block, name = 'Matrix'): Matrix4 | null {
  const numbers = finiteNumbers(listIn(blockOf(block, name)), 16);
  return numbers && new Matrix4().fromArray(numbers);
}

/** Returns the matrix that the file stores for any node. */
export function storedMatrixOf(node: Block): Matrix4 {
  return classOf(node) === 'PositionAttitudeTransform' ? matrixOfPose(poseOf(node)) : (matrixIn(node) ?? new Matrix4());
}
