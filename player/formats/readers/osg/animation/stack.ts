/** Reads a stacked transform: a list of named moves, turns and scales, which channels animate one by one. */
import { Matrix4, Quaternion, Vector3 } from 'three';
import type { Block } from '../syntax/blocks.ts';
import { blocksIn, numberOf, textOf, vec3Of, vec4Of } from '../syntax/fields.ts';
import { classOf, matrixIn, updateCallbacksOf } from '../syntax/nodes.ts';
import type { Curve } from './curves.ts';

interface Element {
  readonly name: string;
  /** This is the value that the element has when no channel animates it. */
  readonly rest: readonly number[];
  matrixOf(value: readonly number[]): Matrix4;
}

export interface Stack {
  /** Channels name the stack by this. */
  readonly name: string;
  readonly elements: readonly Element[];
}

type Kind = Omit<Element, 'name'>;

const translation = (rest: readonly number[] | null): Kind => ({
  rest: rest ?? [0, 0, 0],
  matrixOf: (value) => new Matrix4().makeTranslation(new Vector3().fromArray(value)),
});
const rotation = (rest: readonly number[] | null): Kind => ({
  rest: rest ?? [0, 0, 0, 1],
  matrixOf: (value) => new Matrix4().makeRotationFromQuaternion(new Quaternion().fromArray(value).normalize()),
});
const scaling = (rest: readonly number[] | null): Kind => ({
  rest: rest ?? [1, 1, 1],
  matrixOf: (value) => new Matrix4().scale(new Vector3().fromArray(value)),
});

function kindOf(block: Block): Kind | null {
  switch (classOf(block)) {
    case 'StackedTranslateElement':
      return translation(vec3Of(block, 'translate'));
    case 'StackedQuaternionElement':
      return rotation(vec4Of(block, 'quaternion'));
    case 'StackedScaleElement':
      return scaling(vec3Of(block, 'scale'));
    case 'StackedMatrixElement':
      return { rest: (matrixIn(block) ?? new Matrix4()).elements, matrixOf: (value) => new Matrix4().fromArray(value) };
    case 'StackedRotateAxisElement': {
      const axis = new Vector3(...(vec3Of(block, 'axis') ?? vec3Of(block, 'Axis') ?? [1, 0, 0])).normalize();
      return {
        rest: [numberOf(block, 'angle') ?? 0],
        matrixOf: ([angle = 0]) => new Matrix4().makeRotationAxis(axis, axis.lengthSq() > 0 ? angle : 0),
      };
    }
    default:
      return null;
  }
}

/** Before OpenSceneGraph 2.9, a bone had no stack. It stored its rest pose, which three channels then moved. */
export const isOldBone = (node: Block): boolean => vec4Of(node, 'bindQuaternion') !== null;

function elementsOfOldBone(bone: Block): Element[] {
  return [
    { name: '', ...translation(vec3Of(bone, 'bindPosition')) },
    { name: '', ...rotation(vec4Of(bone, 'bindQuaternion')) },
    { name: 'position', ...translation(null) },
    { name: 'quaternion', ...rotation(null) },
    { name: 'scale', ...scaling(null) },
  ];
}

/** Returns null if the node has no stacked transform. */
export function stackOf(node: Block): Stack | null {
  const callback = updateCallbacksOf(node).find((each) => /^Update(Bone|MatrixTransform)$/.test(classOf(each)));
  const name = (callback && textOf(callback, 'name')) ?? '';
  if (isOldBone(node)) return { name, elements: elementsOfOldBone(node) };
  if (!callback || !/^(MatrixTransform|Bone|Skeleton)$/.test(classOf(node))) return null;
  const elements = blocksIn(callback).flatMap((block) => {
    const kind = kindOf(block);
    return kind ? [{ name: textOf(block, 'name') ?? '', ...kind }] : [];
  });
  return { name, elements };
}

/** Returns the curve that animates each element, if there is one. */
export function curvesOfElements({ elements }: Stack, curves: readonly Curve[]): (Curve | undefined)[] {
  const chosen: (Curve | undefined)[] = [];
  for (const curve of curves) {
    const index = elements.findIndex(({ name, rest }) => name && name === curve.name && rest.length === curve.size);
    if (index >= 0) chosen[index] = curve;
  }
  return chosen;
}

/** `curves` comes from `curvesOfElements`. Without it, this returns the matrix at rest. */
export function matrixOfStack({ elements }: Stack, curves: readonly (Curve | undefined)[] = [], seconds = 0): Matrix4 {
  return elements.reduce(
    (product, { rest, matrixOf }, index) => product.multiply(matrixOf(curves[index]?.valueAt(seconds) ?? rest)),
    new Matrix4(),
  );
}
