/** Builds the tree that OpenSceneGraph makes of an Inventor file, since a model's size on its slide depends on it. */
import { Matrix4 } from 'three';
import type { ModelNode } from '../model/description.ts';
import type { ModelBuilder } from '../model/model-builder.ts';

export type MakeNode = (children: ModelNode[]) => ModelNode;

interface Branch {
  readonly make: MakeNode;
  /** Neighbours at one place share a transform. */
  readonly runs: { readonly matrix: Matrix4; readonly nodes: ModelNode[] }[];
  /** From the current coordinates to those of the branch. */
  matrix: Matrix4;
}

const IDENTITY = new Matrix4();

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

  /** Goes back to the coordinates of the whole model. */
  resetTransform(): void {
    this.transform(this.#branches.reduce((all, { matrix }) => all.multiply(matrix), new Matrix4()).invert());
  }

  add(node: ModelNode): void {
    const { runs, matrix } = this.#current;
    const last = runs.at(-1);
    if (last?.matrix.equals(matrix)) last.nodes.push(node);
    else runs.push({ matrix, nodes: [node] });
  }

  /** All that follows, to the end of the enclosing scope, goes below the node that `make` makes. */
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

  /** The transforms and branches that `fill` makes end with it. */
  scope(fill: () => void): void {
    const { matrix } = this.#current;
    const depth = this.#branches.length;
    fill();
    while (this.#branches.length > depth) this.add(this.#close());
    this.#current.matrix = matrix;
  }

  /** A node above what `fill` adds. */
  branch(make: MakeNode, fill: () => void): ModelNode {
    this.open(make);
    this.scope(fill);
    return this.#close();
  }
}
