/** `.osg`, OpenSceneGraph's original text format. */
import type { BoundingSphere, ModelDescription, ModelNode } from '../model/description.ts';
import type { Reading } from '../model/reading.ts';
import type { StateSet } from '../model/state.ts';
import { type Block, parseBlocks } from './blocks.ts';
import { blockOf, blocksIn, numberOf, textOf, vec4Of } from './fields.ts';
import { NODE_CLASSES } from './node-classes.ts';
import { readStateSet } from './state-sets.ts';

/** Blocks within a node that are not children of it. */
const FIELDS = new Set(
  `StateSet GeoState Matrix PutMatrix InvBindMatrixInSkeletonSpace Ranges Positions UserData Light TexGen ClipPlane
  EllipsoidModel ConvexPlanarOccluder Texture2D TextureWeights Material ShadowTechnique`.split(/\s+/),
);
const FIELD_PATTERN = /^$|^[a-z]\w*$|List$|Callbacks?$/;

function initialSphereOf(block: Block): BoundingSphere | null {
  const numbers = vec4Of(block, 'initialBound');
  return numbers && { center: [numbers[0], numbers[1], numbers[2]], radius: numbers[3] };
}

export function readOsg(bytes: Uint8Array, reading: Reading): ModelDescription {
  const nodes = new Map<Block, ModelNode | null>();
  const stateSets = new Map<Block, StateSet>();

  function stateOf(owner: Block): StateSet | null {
    const block = blockOf(owner, 'StateSet', 'GeoState');
    if (!block) return null;
    const state = stateSets.get(block) ?? readStateSet(block, reading);
    stateSets.set(block, state);
    return state;
  }

  /** Null stands for a child that is skipped, which keeps its place in the lists of its parent. */
  function childrenOf(parent: Block, depth: number): (ModelNode | null)[] {
    reading.checkNesting(depth);
    return blocksIn(parent)
      .filter(({ type, counted }) => !counted && !FIELDS.has(type) && !FIELD_PATTERN.test(type))
      .map((block) => {
        if (!nodes.has(block)) nodes.set(block, readNode(block, depth));
        return nodes.get(block) ?? null;
      });
  }

  function readNode(block: Block, depth: number): ModelNode | null {
    const { type } = block;
    const nodeClass = NODE_CLASSES.get(type.replace(/^osg::/, ''));
    if (!nodeClass) {
      const advice = 'The rest of the model is shown. docs/models.md lists the nodes that are read.';
      reading.warn(block, 'model-unknown-node', `The node ${type} is not known, and is skipped.`, advice);
      return null;
    }
    if (nodeClass.lacks) reading.unsupported(block, `${type} is shown without ${nodeClass.lacks}.`);
    const callback = blockOf(block, 'UpdateCallbacks', 'UpdateCallback');
    if (callback) reading.unsupported(callback, 'Animation within the model is not played.');
    const state = stateOf(block);
    const slots = nodeClass.drawable ? [] : childrenOf(block, depth + 1);
    const places = slots.flatMap((child, place) => (child ? [place] : []));
    return reading.node(nodeClass.read(block, reading, places), {
      type,
      name: textOf(block, 'name'),
      mask: numberOf(block, 'nodeMask'),
      state,
      children: slots.filter((child) => child !== null),
      initialSphere: nodeClass.drawable ? null : initialSphereOf(block),
    });
  }

  return reading.finish(childrenOf(parseBlocks(bytes, reading), 0).filter((node) => node !== null));
}
