import { Matrix4 } from 'three';
import type { ModelNode } from '../../model/description.ts';
import type { ModelBuilder } from '../../model/model-builder.ts';

export type MakeNode = (children: ModelNode[]) => ModelNode;

interface Branch {
  readonly make: MakeNode;
  /** Consecutive nodes with the same matrix share one transform node. */
  readonly runs: { readonly matrix: Matrix4; readonly nodes: ModelNode[] }[];
  /** This maps the current coordinates to those of the branch. */
  matrix: Matrix4;
}

const IDENTITY = new Matrix4();

/**
 * Collects the traversal's nodes into the same tree that OpenSceneGraph makes of an Inventor file. The tree's shape
 * matters because it decides the bounding sphere, and so the model's size on its slide.
 */
export class TreeBuilder {
  readonly #builder: ModelBuilder;
  readonly #branches: Branch[] = [];

  constructor(builder: ModelBuilder) {
    this.#builder = builder;
  }

  get #current(): Branch {
    return this.#branches.at(-1) as Branch;
  }

  transform(matrix: Matrix4): void {
    this.#current.matrix = this.#current.matrix.clone().multiply(matrix);
  }

  /** Undoes all transforms so far, which returns to the coordinates of the whole model. */
  resetTransform(): void {
    this.transform(this.#branches.reduce((all, { matrix }) => all.multiply(matrix), new Matrix4()).invert());
  }

  add(node: ModelNode): void {
    const { runs, matrix } = this.#current;
    const last = runs.at(-1);
    if (last?.matrix.equals(matrix)) last.nodes.push(node);
    else runs.push({ matrix, nodes: [node] });
  }

  /**
   * Starts a branch: all that is added until the enclosing scope ends becomes a child of the node that `make` creates.
   */
  open(make: MakeNode): void {
    this.#builder.checkNesting(this.#branches.push({ make, runs: [], matrix: IDENTITY }));
  }

  #close(): ModelNode {
    const { make, runs } = this.#branches.pop() as Branch;
    return make(
      runs.flatMap(({ matrix, nodes }) => {
        if (matrix.equals(IDENTITY)) return nodes;
        const detail = { kind: 'transform', matrix: matrix.toArray(), absolute: false } as const;
        return this.#builder.createNode(detail, { type: 'Transform', children: nodes });
      }),
    );
  }

  /** Runs `fill`, then closes the branches that it opened and undoes its transforms. */
  scope(fill: () => void): void {
    const { matrix } = this.#current;
    const depth = this.#branches.length;
    fill();
    while (this.#branches.length > depth) this.add(this.#close());
    this.#current.matrix = matrix;
  }

  /** Returns a new node whose children are the nodes that `fill` adds. */
  branch(make: MakeNode, fill: () => void): ModelNode {
    this.open(make);
    this.scope(fill);
    return this.#close();
  }
}
