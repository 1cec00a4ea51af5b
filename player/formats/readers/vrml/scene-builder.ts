import type { Matrix4 } from 'three';
import type { ModelNode, NodeDetail } from '../../model/description.ts';
import type { ModelBuilder } from '../../model/model-builder.ts';
import type { ClipBuilder } from './motion/clip.ts';
import { type Drivers, driversOf } from './motion/routes.ts';
import { factorsOf } from './motion/transform.ts';
import { ShapeBuilder, warnOfSkipped } from './shape-builder.ts';
import type { TextBuilder } from './shapes/text.ts';
import { UNDRAWN } from './syntax/fields.ts';
import { flagOf, nodesOf, numberOf, type Route, type VrmlNode, vec3Of } from './syntax/tree.ts';

/** All the files of one model share these. */
export interface SceneContext {
  readonly builder: ModelBuilder;
  readonly clip: ClipBuilder;
  readonly texts: TextBuilder;
  /** Returns the contents of an `Inline`. */
  readInline(node: VrmlNode): Promise<ModelNode[]>;
}

const GROUP = { kind: 'group' } as const;

const transformOf = (matrix: Matrix4, id?: number): NodeDetail => ({
  kind: 'transform',
  matrix: matrix.toArray(),
  absolute: false,
  ...(id !== undefined && { id }),
});

/** With no axis, a billboard faces the viewer squarely. */
function billboardOf(node: VrmlNode, children: readonly ModelNode[]): NodeDetail {
  const axis = vec3Of(node, 'axisOfRotation', [0, 1, 0]);
  const mode = axis.some((value) => value !== 0) ? 'AXIAL_ROT' : 'POINT_ROT_EYE';
  return { kind: 'billboard', mode, axis, normal: [0, 0, 1], positions: children.map(() => [0, 0, 0]) };
}

/** X3D renamed the children of `Switch` and `LOD`, and some exporters use its name in VRML 97. */
const choicesOf = (node: VrmlNode, field: string): readonly VrmlNode[] =>
  nodesOf(node, node.fields.has(field) ? field : 'children');

/** Converts one file's nodes, with their prototypes expanded, to model nodes. A node that is used again is shared. */
export class SceneBuilder {
  readonly #context: SceneContext;
  readonly #shapes: ShapeBuilder;
  readonly #drivers: Map<VrmlNode, Drivers>;
  readonly #made = new Map<VrmlNode, ModelNode | null>();

  constructor(routes: readonly Route[], context: SceneContext) {
    this.#context = context;
    this.#shapes = new ShapeBuilder(context.builder, context.texts);
    this.#drivers = driversOf(routes, context.builder);
  }

  async nodesOf(nodes: readonly VrmlNode[], depth: number): Promise<ModelNode[]> {
    this.#context.builder.checkNesting(depth);
    const built: ModelNode[] = [];
    for (const node of nodes) {
      if (!this.#made.has(node)) this.#made.set(node, await this.#build(node, depth + 1));
      const made = this.#made.get(node);
      if (made) built.push(made);
    }
    return built;
  }

  async #build(node: VrmlNode, depth: number): Promise<ModelNode | null> {
    const { builder } = this.#context;
    const { type, name, standsFor } = node;
    const parent = (children: ModelNode[], detail: NodeDetail = GROUP): ModelNode | null =>
      children.length > 0 ? builder.createNode(detail, { type, name, children }) : null;
    const only = (child?: VrmlNode | null): Promise<ModelNode[]> => this.nodesOf(child ? [child] : [], depth);
    const all = (): Promise<ModelNode[]> => this.nodesOf(nodesOf(node, 'children'), depth);
    if (standsFor !== undefined) return parent(await only(standsFor));
    switch (type) {
      case 'Shape':
        return this.#shapes.nodeOf(node);
      case 'Group':
      case 'Anchor':
      case 'Collision':
        return parent(await all());
      case 'Transform':
        return this.#transform(node, await all());
      case 'Billboard': {
        const children = await all();
        return parent(children, billboardOf(node, children));
      }
      case 'Switch':
        return parent(await only(choicesOf(node, 'choice')[numberOf(node, 'whichChoice', -1)]));
      // The ranges are meant for a visitor who walks through a world, so a model on a slide shows its finest level.
      case 'LOD':
        for (const level of choicesOf(node, 'level')) {
          const children = await only(level);
          if (children.length > 0) return parent(children);
        }
        return null;
      case 'Inline':
        return flagOf(node, 'load') ? parent(await this.#context.readInline(node)) : null;
      case 'Script':
        if (flagOf(node, 'directOutput', false)) {
          builder.warnUnsupported(
            node,
            'A Script that changes other nodes is not run. They are shown as they are stored.',
          );
        }
        return null;
      default:
        if (!UNDRAWN.test(type) || node.prototype) warnOfSkipped(node, builder);
        return null;
    }
  }

  /** A `Transform` that moves becomes one node for each factor of its matrix, so that its keys need no resampling. */
  #transform(node: VrmlNode, children: ModelNode[]): ModelNode {
    const { builder, clip } = this.#context;
    const { type, name } = node;
    const [placement, toAxes, scale, fromAxes] = factorsOf(node);
    const drivers = children.length > 0 && this.#drivers.get(node);
    if (!drivers) {
      const matrix = placement.multiply(toAxes).multiply(scale).multiply(fromAxes);
      return builder.createNode(transformOf(matrix), { type, name, children });
    }
    const scaleId = clip.add(node, 'scale', drivers);
    const inner =
      scaleId === undefined
        ? [transformOf(toAxes.multiply(scale).multiply(fromAxes))]
        : [transformOf(toAxes), transformOf(scale, scaleId), transformOf(fromAxes)];
    return builder.createNode(transformOf(placement, clip.add(node, 'placement', drivers)), {
      type,
      name,
      children: inner.reduceRight((below, detail) => [builder.createNode(detail, { type, children: below })], children),
    });
  }
}
