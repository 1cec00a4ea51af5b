import { Matrix4 } from 'three';
import type { Joint } from '../../../model/description.ts';
import type { ModelBuilder } from '../../../model/model-builder.ts';
import type { Block } from '../syntax/blocks.ts';
import { blocksIn, textOf } from '../syntax/fields.ts';
import { childNodesOf, classOf, matrixIn, storedMatrixOf } from '../syntax/nodes.ts';
import { isOldBone, matrixOfStack, type Stack, stackOf } from './stack.ts';

/** This says where a node is within the nearest skeleton above it, in the pose at rest. */
interface PlaceInSkeleton {
  readonly bones: Map<string, Block>;
  readonly matrix: Matrix4;
}

/** Knows the nodes, morph targets and materials of a file that can be animated, and gives each the `id` by which clips name it. */
export class AnimationTargets {
  readonly #builder: ModelBuilder;
  readonly #ids = new Map<Block, number>();
  readonly #stacks = new Map<Block, Stack | null>();
  readonly #places = new Map<Block, PlaceInSkeleton | null>();

  constructor(top: Block, builder: ModelBuilder) {
    this.#builder = builder;
    this.#places.set(top, null);
    for (const [node, place] of this.#places) {
      if (place && classOf(node) === 'Bone') place.bones.set(textOf(node, 'name') ?? '', node);
      for (const child of childNodesOf(node)) {
        if (!this.#places.has(child)) this.#places.set(child, this.#placeBelow(place, child));
      }
    }
  }

  #placeBelow(above: PlaceInSkeleton | null, node: Block): PlaceInSkeleton | null {
    if (classOf(node) === 'Skeleton') return { bones: new Map(), matrix: new Matrix4() };
    const stack = above && this.stackOf(node);
    return (
      above && { ...above, matrix: (stack ? matrixOfStack(stack) : storedMatrixOf(node)).premultiply(above.matrix) }
    );
  }

  idOf(target: Block): number {
    if (!this.#ids.has(target)) this.#ids.set(target, this.#builder.createId());
    return this.#ids.get(target) as number;
  }

  stackOf(node: Block): Stack | null {
    if (!this.#stacks.has(node)) this.#stacks.set(node, stackOf(node));
    return this.#stacks.get(node) ?? null;
  }

  /** Returns the joint by which the bone of this name moves a skin, or null if the skin's skeleton has no such bone. */
  jointOf(skin: Block, name: string): Joint | null {
    const place = this.#places.get(skin);
    const bone = place?.bones.get(name);
    if (!place || !bone) return null;
    const toBone = isOldBone(bone)
      ? this.#places.get(bone)?.matrix.clone().invert()
      : matrixIn(bone, 'InvBindMatrixInSkeletonSpace');
    return { id: this.idOf(bone), inverseBind: (toBone ?? new Matrix4()).multiply(place.matrix).toArray() };
  }
}

/** Returns the geometry that a skin moves. For any other drawable, that is the drawable itself. */
export function sourceOf(drawable: Block): Block {
  const source = classOf(drawable) === 'RigGeometry' && blocksIn(drawable).find((each) => /Geometry$/.test(each.type));
  return source || drawable;
}

export function morphTargetsOf(drawable: Block): Block[] {
  return blocksIn(sourceOf(drawable)).filter(({ type }) => type === 'MorphTarget');
}
