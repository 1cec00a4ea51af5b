/** Turns a `<visual_scene>` into model nodes. A node that several others instantiate is built once, and shared. */
import { Matrix4 } from 'three';
import type { ModelNode, NodeDetail } from '../../model/description.ts';
import type { ModelBuilder } from '../../model/model-builder.ts';
import { conversionOf } from './document/asset.ts';
import {
  ancestorsOf,
  cached,
  childOf,
  childrenOf,
  type Element,
  nameOf,
  rootOf,
  warnDamaged,
} from './document/elements.ts';
import { follow } from './document/links.ts';
import { drawablesOf, type Instance } from './drawables.ts';
import type { Targets } from './motion/clips.ts';
import { controlledShapesOf, plainShapesOf } from './motion/controllers.ts';
import { skeletonsOf } from './motion/skins.ts';
import { matrixOfNode } from './motion/transforms.ts';

/**
 * A skin is placed by its joints alone, so each further instance of a rigged node needs joints of its own. A copy holds
 * the nodes of one such instance. The outermost copy is the scene itself.
 */
interface Copy {
  readonly members: ReadonlySet<Element>;
  readonly ids: Map<Element, number>;
  readonly built: Map<Element, ModelNode>;
  readonly outer: Copy | null;
}

const IDENTITY = new Matrix4();

/** Returns the nodes that a node holds or instantiates, in the order of the file. */
const innerNodesOf = cached((node) =>
  node.children.flatMap((child) => {
    if (child.tag === 'instance_node') return follow(child, 'url', 'node', 'visual_scene') ?? [];
    return child.tag === 'node' ? child : [];
  }),
);

function nodesReachedFrom(starts: readonly Element[]): Set<Element> {
  const all = new Set(starts);
  for (const node of all) for (const inner of innerNodesOf(node)) all.add(inner);
  return all;
}

/** Returns the tops of the skeletons that skins use, but that the scene leaves in a library. */
function strayJointsOf(placed: ReadonlySet<Element>): Element[] {
  const skeletons = [...placed].flatMap((node) => childrenOf(node, 'instance_controller').flatMap(skeletonsOf));
  const topOf = (joint: Element): Element => ancestorsOf(joint).findLast(({ tag }) => tag === 'node') ?? joint;
  return [...new Set(skeletons.filter((joint) => !placed.has(joint)).map(topOf))];
}

const copyOf = (members: Set<Element>, outer: Copy | null): Copy => ({
  members,
  ids: new Map(),
  built: new Map(),
  outer,
});
const hasController = (node: Element): boolean => childOf(node, 'instance_controller') !== undefined;
const isAnimated = cached((root) =>
  root.children.some(({ tag, children }) => tag === 'library_animations' && children.length > 0),
);

export class SceneBuilder {
  /** `build` fills in these. */
  readonly targets = { nodes: new Map<Element, number[]>(), weights: new Map<Element, number[]>() } satisfies Targets;
  readonly #builder: ModelBuilder;
  readonly #scene: Element;
  readonly #parts: readonly Element[];
  readonly #strayJoints: readonly Element[];
  readonly #whole: Copy;
  readonly #hasControllers: boolean;
  /** These are the nodes from the scene down to the one that is being built. */
  readonly #path = new Set<Element>();
  readonly #isRigged = cached((node) => this.#hasControllers && [...nodesReachedFrom([node])].some(hasController));

  /** `parts` are the nodes at the top of the scene, or bare geometries. */
  constructor(scene: Element, parts: readonly Element[]) {
    this.#builder = scene.document.builder;
    this.#scene = scene;
    this.#parts = parts;
    this.#strayJoints = strayJointsOf(nodesReachedFrom(parts));
    this.#whole = copyOf(nodesReachedFrom([...parts, ...this.#strayJoints]).add(scene), null);
    this.#hasControllers = [...this.#whole.members].some(hasController);
  }

  build(): ModelNode {
    const nodesOf = (part: Element): ModelNode[] => this.#innerNode(part, this.#scene, this.#whole);
    const hidden = (part: Element): ModelNode =>
      this.#builder.createNode({ kind: 'group' }, { type: 'Skeleton', mask: 0, children: nodesOf(part) });
    const children = [...this.#parts.flatMap(nodesOf), ...this.#strayJoints.map(hidden)];
    const detail = this.#detailOf(this.#scene, IDENTITY, this.#whole);
    return this.#builder.createNode(detail, { type: 'Scene', name: nameOf(this.#scene), children });
  }

  #idOf(node: Element, copy: Copy): number {
    if (copy.outer && !copy.members.has(node)) return this.#idOf(node, copy.outer);
    const known = copy.ids.get(node);
    if (known !== undefined) return known;
    const id = this.#builder.createId();
    copy.ids.set(node, id);
    if (!this.targets.nodes.get(node)?.push(id)) this.targets.nodes.set(node, [id]);
    return id;
  }

  #detailOf(node: Element, matrix: Matrix4, copy: Copy): NodeDetail {
    const canMove = this.#hasControllers || isAnimated(rootOf(node));
    if (!canMove && matrix.equals(IDENTITY)) return { kind: 'group' };
    return {
      kind: 'transform',
      matrix: matrix.toArray(),
      absolute: false,
      ...(canMove && { id: this.#idOf(node, copy) }),
    };
  }

  /** Wraps what `inner` has become in a transform, if its unit or up axis is not that of `outer`. */
  #converted(node: ModelNode, inner: Element, outer: Element): ModelNode {
    const matrix = conversionOf(inner, outer)?.toArray();
    if (!matrix) return node;
    return this.#builder.createNode(
      { kind: 'transform', matrix, absolute: false },
      { type: 'Transform', children: [node] },
    );
  }

  #innerNode(node: Element, outer: Element, copy: Copy): ModelNode[] {
    if (this.#path.has(node)) {
      warnDamaged(outer, `The node "${nameOf(node)}" holds an instance of itself, which is left out.`);
      return [];
    }
    const own = copy.built.has(node) && this.#isRigged(node) ? copyOf(nodesReachedFrom([node]), copy) : copy;
    const built = own.built.get(node) ?? this.#node(node, own);
    own.built.set(node, built);
    return [this.#converted(built, node, outer)];
  }

  #instancesIn(node: Element, copy: Copy): Instance[] {
    const rig = {
      scene: this.#scene,
      weightIds: this.targets.weights,
      isPlaced: (joint: Element) => this.#whole.members.has(joint),
      idOf: (joint: Element) => this.#idOf(joint, copy),
    };
    if (node.tag === 'geometry') return [{ element: node, shapes: plainShapesOf(node, rig) }];
    return node.children.flatMap((element) => {
      if (element.tag === 'instance_controller') return { element, shapes: controlledShapesOf(element, rig) };
      const geometry = element.tag === 'instance_geometry' && follow(element, 'url', 'geometry');
      return geometry ? { element, shapes: plainShapesOf(geometry, rig) } : [];
    });
  }

  #node(node: Element, copy: Copy): ModelNode {
    const builder = this.#builder;
    builder.checkNesting(this.#path.add(node).size);
    const leaves = drawablesOf(this.#instancesIn(node, copy)).map(({ geometry, drawables }) => {
      const leaf = builder.createNode(
        { kind: 'leaf' },
        { type: 'Mesh', name: geometry.attributes.name, children: drawables },
      );
      return this.#converted(leaf, geometry, node);
    });
    const children = [...leaves, ...innerNodesOf(node).flatMap((inner) => this.#innerNode(inner, node, copy))];
    this.#path.delete(node);
    const type = node.attributes.type === 'JOINT' ? 'Joint' : 'Node';
    return builder.createNode(this.#detailOf(node, matrixOfNode(node), copy), { type, name: nameOf(node), children });
  }
}
