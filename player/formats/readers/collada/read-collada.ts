/** Reads Collada 1.4 and 1.5, from a `.dae` file or a `.zae` archive. */
import { turnUpright } from '../../common/up-axis.ts';
import type { Reader } from '../../model/reader.ts';
import { frameOf } from './document/asset.ts';
import { childOf, childrenOf, type Element, elementsUnder, rootOf } from './document/elements.ts';
import { follow } from './document/links.ts';
import { openDocuments } from './document/open.ts';
import { addClips } from './motion/clips.ts';
import { SceneBuilder } from './scene.ts';

/** A file without a scene is a library of parts. It shows the nodes that no other node uses or, failing that, its geometries. */
function partsOf(root: Element): Element[] {
  const nodes = childrenOf(root, 'library_nodes', 'node');
  const used = new Set(elementsUnder(root).map((link) => link.tag === 'instance_node' && follow(link, 'url', 'node')));
  return nodes.length > 0
    ? nodes.filter((node) => !used.has(node))
    : childrenOf(root, 'library_geometries', 'geometry');
}

export const readCollada: Reader = async (bytes, context) => {
  const { builder } = context;
  const { root, isWhole } = await openDocuments(bytes, builder);
  const scene =
    follow(childOf(root, 'scene', 'instance_visual_scene'), 'url', 'visual_scene') ??
    childrenOf(root, 'library_visual_scenes', 'visual_scene')[0];
  const top = scene ?? root;
  const sceneBuilder = new SceneBuilder(top, scene ? childrenOf(scene, 'node') : partsOf(root));
  const node = sceneBuilder.build();
  if (!node.sphere && !isWhole) throw builder.unreadable('it is cut short before its first shape');
  for (const each of new Set([root, rootOf(top), ...[...sceneBuilder.targets.nodes.keys()].map(rootOf)]))
    addClips(each, sceneBuilder.targets);
  const { toZUp } = frameOf(top);
  return toZUp ? turnUpright([node], context, toZUp) : [node];
};
