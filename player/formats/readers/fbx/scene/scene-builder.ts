import { Matrix4 } from 'three';
import type { ModelNode } from '../../../model/description.ts';
import type { ModelBuilder, NodeOptions } from '../../../model/model-builder.ts';
import { Animator } from '../animation/animator.ts';
import { type Pose, REST_POSE } from '../animation/pose.ts';
import { takesOf } from '../animation/takes.ts';
import { type FbxDocument, type FbxObject, objectsOf } from '../document/document.ts';
import { clustersOf } from '../geometry/deformers.ts';
import { Materials } from '../materials/materials.ts';
import { Drawables, geometriesOf } from './drawables.ts';
import { type Branch, hierarchyOf, isVisible, levelsShown, visibilityInputs } from './hierarchy.ts';
import { geometricMatrix, transformOf } from './transform.ts';

const IDENTITY = new Matrix4();
const VANISHED = new Matrix4().makeScale(0, 0, 0);

/** Turns the models of one file into nodes, and its takes into clips. */
export class SceneBuilder {
  readonly #document: FbxDocument;
  readonly #builder: ModelBuilder;
  readonly #animator: Animator;
  readonly #drawables: Drawables;
  readonly #ids = new Map<FbxObject, number>();
  readonly #joints: ReadonlySet<FbxObject>;
  #showsHidden = false;

  constructor(document: FbxDocument, builder: ModelBuilder) {
    this.#document = document;
    this.#builder = builder;
    this.#animator = new Animator(takesOf(document, builder), builder);
    const context = {
      builder,
      animator: this.#animator,
      isFromBlender: /Blender/.test(document.creator),
      idOf: (model: FbxObject) => this.#idOf(model),
    };
    this.#drawables = new Drawables(context, new Materials(document, builder));
    this.#joints = new Set([...document.objects.values()].flatMap(clustersOf).map(({ joint }) => joint));
  }

  build(): ModelNode[] {
    const tops = hierarchyOf(this.#document, this.#builder);
    const everyBranch = (branch: Branch): Branch[] => [branch, ...branch.children.flatMap(everyBranch)];
    const drawn = tops.flatMap(everyBranch).filter(({ model }) => geometriesOf(model).length > 0);
    if (drawn[0] && drawn.every((branch) => this.#isHidden(branch))) {
      this.#showsHidden = true;
      const advice = 'Make visible the parts that you want, and export the model again.';
      this.#builder.warn(
        drawn[0].model.record.at,
        'model-unsupported',
        'Every part of the model is hidden, so all are shown.',
        advice,
      );
    }
    const nodes = tops.flatMap((branch) => this.#nodeOf(branch) ?? []);
    this.#animator.finish();
    // A character only names the joints of a skeleton.
    const constraint = objectsOf(this.#document, 'Constraint').find(({ subtype }) => subtype !== 'Character');
    if (constraint) {
      this.#builder.warn(
        constraint.record.at,
        'model-unsupported',
        'Constraints are not applied.',
        'Export the model with its animation baked.',
      );
    }
    return nodes;
  }

  #idOf(model: FbxObject): number {
    const id = this.#ids.get(model) ?? this.#builder.createId();
    this.#ids.set(model, id);
    return id;
  }

  #isHidden(branch: Branch): boolean {
    const inputs = visibilityInputs(branch);
    return !this.#showsHidden && !isVisible(inputs, REST_POSE) && !this.#animator.varies(inputs);
  }

  #transform(matrix: Matrix4, id: number | null, options: NodeOptions): ModelNode {
    const detail = {
      kind: 'transform',
      matrix: matrix.toArray(),
      absolute: false,
      ...(id !== null && { id }),
    } as const;
    return this.#builder.createNode(detail, options);
  }

  /** Returns the node that holds a model's own drawables, or null if it shows none. */
  #contentOf(branch: Branch): ModelNode | null {
    const { model } = branch;
    const children = this.#isHidden(branch) ? [] : this.#drawables.of(model);
    if (children.length === 0) return null;
    const leaf = this.#builder.createNode({ kind: 'leaf' }, { type: 'Geode', children });
    const geometric = geometricMatrix(model);
    const node = geometric.equals(IDENTITY)
      ? leaf
      : this.#transform(geometric, null, { type: 'Transform', children: [leaf] });
    const inputs = visibilityInputs(branch);
    if (!this.#animator.varies(inputs)) return node;
    if (children.some((child) => child.kind === 'drawable' && child.mesh?.skin)) {
      this.#builder.warnUnsupported(model.record.at, 'A skinned mesh stays visible, although an animation hides it.');
      return node;
    }
    // A clip can only move nodes, so it hides one by scaling it to nothing.
    const id = this.#builder.createId();
    this.#animator.addTransform(id, inputs, IDENTITY, (pose) => (isVisible(inputs, pose) ? IDENTITY : VANISHED));
    return this.#transform(IDENTITY, id, { type: 'Transform', children: [node] });
  }

  #childrenOf(branch: Branch): ModelNode[] {
    const nodes = branch.children.map((child) => this.#nodeOf(child));
    const children = nodes.filter((node) => node !== null);
    if (branch.model.subtype !== 'LodGroup') return children;
    const shown = levelsShown(branch).filter((_, level) => nodes[level]);
    return [this.#builder.createNode({ kind: 'switch', shown }, { type: 'Switch', children })];
  }

  #nodeOf(branch: Branch): ModelNode | null {
    const { model } = branch;
    const [content, inner] = [this.#contentOf(branch), this.#childrenOf(branch)];
    const children = content ? [content, ...inner] : inner;
    const isJoint = this.#joints.has(model);
    if (children.length === 0 && !isJoint && /^(Camera|Light)/.test(model.subtype)) return null;
    const options = { type: model.subtype || 'Model', name: model.name, children };
    const { inputs, undone, factorsAt } = transformOf(branch);
    const id = this.#idOf(model);
    const matrixAt = (pose: Pose): Matrix4 => factorsAt(pose).reduce((outer, own) => outer.multiply(own));
    const isUneven = undone.some(([each, name]) => new Set(REST_POSE(each, name, [1, 1, 1])).size > 1);

    // A channel cannot hold shear, so a model that may have some is animated as two nodes.
    if (this.#animator.sets(inputs) && (isUneven || this.#animator.varies(undone))) {
      const [outerId, [outer, own]] = [this.#builder.createId(), factorsAt(REST_POSE)];
      this.#animator.addTransform(outerId, inputs, outer, (pose) => factorsAt(pose)[0]);
      this.#animator.addTransform(id, inputs, own, (pose) => factorsAt(pose)[1]);
      return this.#transform(outer, outerId, { type: 'Transform', children: [this.#transform(own, id, options)] });
    }
    const rest = matrixAt(REST_POSE);
    const moves = this.#animator.sets(inputs) && this.#animator.addTransform(id, inputs, rest, matrixAt);
    if (moves || isJoint || !rest.equals(IDENTITY)) return this.#transform(rest, moves || isJoint ? id : null, options);
    if (content?.kind !== 'leaf' || inner.length > 0) return this.#builder.createNode({ kind: 'group' }, options);
    return this.#builder.createNode({ kind: 'leaf' }, { ...options, children: content.children });
  }
}
