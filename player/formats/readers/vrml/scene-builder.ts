import type { Matrix4 } from 'three';
import type { ModelNode, NodeDetail } from '../../model/description.ts';
import type { ModelBuilder } from '../../model/model-builder.ts';
import type { LightBuilder } from './lights.ts';
import type { ClipBuilder } from './motion/clip.ts';
import { type Drivers, driversOf } from './motion/routes.ts';
import { FACTORS, matrixOf, storedFields } from './motion/transform.ts';
import { ShapeBuilder } from './shape-builder.ts';
import type { TextBuilder } from './shapes/text.ts';
import { warnOfUndrawn } from './skipped.ts';
import { flagOf, nodesOf, numberOf, type Route, type VrmlNode, vec3Of } from './syntax/tree.ts';

/** All the files of one model share these. */
export interface SceneContext {
  readonly builder: ModelBuilder;
  readonly clip: ClipBuilder;
  readonly lights: LightBuilder;
  readonly texts: TextBuilder;
  /** Returns the contents of an `Inline`. */
  readInline(node: VrmlNode): Promise<ModelNode[]>;
}

const GROUP = { kind: 'group' } as const;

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
    const { builder, lights } = this.#context;
    builder.checkNesting(depth);
    const built: ModelNode[] = [];
    for (const node of nodes) {
      const lightCount = lights.count;
      const made = this.#made.has(node) ? this.#made.get(node) : await this.#build(node, depth + 1);
      // Each use of a light needs a number of its own, so a node with a light in it is not shared.
      if (lights.count === lightCount) this.#made.set(node, made ?? null);
      if (made) built.push(made);
    }
    return built;
  }

  async #build(node: VrmlNode, depth: number): Promise<ModelNode | null> {
    const { builder, lights } = this.#context;
    const { type, name, standsFor } = node;
    const parent = (children: ModelNode[], detail: NodeDetail = GROUP): ModelNode | null =>
      children.length > 0
        ? builder.createNode(detail, { type, name, children, state: lights.stateFor(children) })
        : null;
    const only = (child?: VrmlNode | null): Promise<ModelNode[]> => this.nodesOf(child ? [child] : [], depth);
    const all = (): Promise<ModelNode[]> => this.nodesOf(nodesOf(node, 'children'), depth);
    if (standsFor !== undefined) {
      const children = await only(standsFor);
      // A light shines on its siblings, so it must not get a parent of its own.
      return standsFor?.type === 'DirectionalLight' ? (children[0] ?? null) : parent(children);
    }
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
      case 'DirectionalLight':
      case 'PointLight':
      case 'SpotLight':
        return lights.nodeOf(node);
      case 'NavigationInfo':
        lights.addNavigation(node);
        return null;
      default:
        warnOfUndrawn(node, builder);
        return null;
    }
  }

  /** A `Transform` that moves becomes one node for each factor of its matrix, so that its keys need no resampling. */
  #transform(node: VrmlNode, children: ModelNode[]): ModelNode {
    const { builder, clip, lights } = this.#context;
    const { type, name } = node;
    const drivers = children.length > 0 ? this.#drivers.get(node) : undefined;
    const steps: { matrix: Matrix4; id: number | undefined }[] = [];
    for (const factor of FACTORS) {
      const matrix = matrixOf(factor.poseOf(storedFields(node)));
      const id = drivers && clip.add(node, factor, drivers);
      const last = steps.at(-1);
      if (last && last.id === undefined && id === undefined) last.matrix.multiply(matrix);
      else steps.push({ matrix, id });
    }
    const [made] = steps.reduceRight((below, { matrix, id }, index) => {
      const detail = { kind: 'transform', matrix: matrix.toArray(), absolute: false, id } as const;
      const own = index === 0 && { name, state: lights.stateFor(children) };
      return [builder.createNode(detail, { type, ...own, children: below })];
    }, children);
    return made as ModelNode;
  }
}
