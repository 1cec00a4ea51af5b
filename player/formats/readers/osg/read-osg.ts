/**
 * Reads `.osg`, OpenSceneGraph's original text format. The readers of `.osgt`, `.osgb` and `.ive` convert their files
 * to the same blocks, and then call `nodesOfBlocks`.
 */
import type { BoundingSphere, ModelNode } from '../../model/description.ts';
import type { NodeOptions } from '../../model/model-builder.ts';
import type { Reader, ReaderContext } from '../../model/reader.ts';
import { NO_STATE, type State, type StateSet, settingsOf } from '../../model/state.ts';
import { textQuad } from '../../model/text.ts';
import { addClipsOf } from './animation/clips.ts';
import { AnimationTargets, sourceOf } from './animation/targets.ts';
import { fetchExternals, isText } from './externals.ts';
import { type Links, NODE_CLASSES } from './node-classes.ts';
import { isParticleNode, ParticleSystems } from './particles/systems.ts';
import { readStateSet } from './state/state-sets.ts';
import { type Block, parseBlocks } from './syntax/blocks.ts';
import { blockOf, numberOf, textOf, vec4Of } from './syntax/fields.ts';
import { childNodesOf, classOf, updateCallbacksOf } from './syntax/nodes.ts';
import { textTransformsOf } from './text.ts';

/** These are the update callbacks that are played, or that do nothing by themselves. */
const PLAYED_CALLBACK =
  /^(AnimationPathCallback|(Node)?Callback|\w+AnimationManager|Update(Skeleton|Bone|MatrixTransform|Morph|(Rig|Morph)Geometry))$/;

function initialSphereOf(block: Block): BoundingSphere | null {
  const numbers = vec4Of(block, 'initialBound');
  return numbers && { center: [numbers[0], numbers[1], numbers[2]], radius: numbers[3] };
}

function optionsOf(block: Block): NodeOptions {
  return { type: block.type, name: textOf(block, 'name'), mask: numberOf(block, 'nodeMask') };
}

export const readOsg: Reader = (bytes, context) => nodesOfBlocks(parseBlocks(bytes, context.builder), context);

export async function nodesOfBlocks(top: Block, context: ReaderContext): Promise<ModelNode[]> {
  const { builder } = context;
  const externals = await fetchExternals(top, context);
  const links: Links = { targets: new AnimationTargets(top, builder) };
  const particles = new ParticleSystems(top, builder);
  const nodes = new Map<Block, ModelNode | null>();
  const stateSets = new Map<Block, StateSet>();

  function stateOf(owner: Block): StateSet | null {
    const block = blockOf(sourceOf(owner), 'StateSet') ?? blockOf(owner, 'StateSet', 'GeoState');
    if (!block) return null;
    const state = stateSets.get(block) ?? readStateSet(block, builder, (material) => links.targets.idOf(material));
    stateSets.set(block, state);
    return state;
  }

  function withGloss(block: Block, state: StateSet | null): StateSet {
    const gloss = {
      color: vec4Of(block, 'specularColor') ?? ([1, 1, 1, 1] as const),
      exponent: numberOf(block, 'specularExponent') ?? 16,
    };
    return { ...(state ?? NO_STATE), settings: { ...state?.settings, ...settingsOf<State>({ gloss }) } };
  }

  function readText(block: Block): ModelNode {
    const textBitmap = externals.textBitmaps.get(block);
    const children = textBitmap ? [textQuad(textBitmap, vec4Of(block, 'color') ?? [1, 1, 1, 1], builder, block)] : [];
    const [outer = { kind: 'group' }, inner] = textTransformsOf(block);
    return builder.createNode(outer, {
      ...optionsOf(block),
      children: inner ? [builder.createNode(inner, { type: 'Transform', children })] : children,
    });
  }

  /**
   * Merges the children from other files with those within this one, which fill the slots whose file name is empty. If
   * this file holds all the children, only those are used.
   */
  function withFiles(block: Block, within: (ModelNode | null)[]): (ModelNode | null)[] {
    const files = externals.files.get(block) ?? [];
    const isHeld = within.length >= files.length;
    return isHeld
      ? within
      : [...files.map((node) => (node === undefined ? (within.shift() ?? null) : node)), ...within];
  }

  /**
   * A skipped child is null, so that the others keep their indices into the parent's lists, such as a switch's values.
   */
  function childrenOf(parent: Block, depth: number): (ModelNode | null)[] {
    builder.checkNesting(depth);
    return childNodesOf(parent).map((block) => {
      if (!nodes.has(block)) nodes.set(block, readNode(block, depth));
      return nodes.get(block) ?? null;
    });
  }

  function readNode(block: Block, depth: number): ModelNode | null {
    const { type } = block;
    if (isText(block)) return readText(block);
    if (/^osgVolume::Volume(Tile)?$/.test(type)) {
      const message = 'The file holds a volume, which <model> does not draw. Name the file in a <volume> instead.';
      builder.warn(block, 'model-unknown-node', message, 'The rest of the model is shown.');
      return null;
    }
    if (isParticleNode(block)) return particles.nodeOf(block, { ...optionsOf(block), state: stateOf(block) });
    const nodeClass = NODE_CLASSES.get(type.replace(/^osg::/, ''));
    if (!nodeClass) {
      const advice = 'The rest of the model is shown. docs/model-formats.md lists the nodes that are read.';
      builder.warn(block, 'model-unknown-node', `The node ${type} is not known, and is skipped.`, advice);
      return null;
    }
    if (nodeClass.lacks) builder.warnUnsupported(block, `${type} is shown without ${nodeClass.lacks}.`);
    const callback = updateCallbacksOf(block).find((each) => !PLAYED_CALLBACK.test(classOf(each)));
    if (callback) builder.warnUnsupported(callback, `The update callback ${callback.type} is not played.`);
    addClipsOf(block, links.targets, builder);
    const state = type === 'osgFX::SpecularHighlights' ? withGloss(block, stateOf(block)) : stateOf(block);
    const slots = nodeClass.drawable ? [] : withFiles(block, childrenOf(block, depth + 1));
    const places = slots.flatMap((child, place) => (child ? [place] : []));
    return builder.createNode(nodeClass.read(block, builder, places, links), {
      ...optionsOf(block),
      state,
      children: slots.filter((child) => child !== null),
      initialSphere: nodeClass.drawable ? null : initialSphereOf(block),
    });
  }

  return childrenOf(top, 0).filter((node) => node !== null);
}
