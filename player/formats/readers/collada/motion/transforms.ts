/** Turns the transform elements of a `<node>` into its matrix. */
import { MathUtils, Matrix4, Vector3 } from 'three';
import { cached, type Element, warnDamaged } from '../document/elements.ts';
import { numbersOf } from '../document/numbers.ts';

/** Each kind of transform has this many numbers. */
const SIZES = new Map([
  ['matrix', 16],
  ['translate', 3],
  ['rotate', 4],
  ['scale', 3],
  ['lookat', 9],
  ['skew', 7],
]);

/** Collada writes a matrix row by row. */
export const matrixAt = (values: ArrayLike<number>, start = 0): Matrix4 =>
  new Matrix4().fromArray(values, start).transpose();

/** As in RenderMan, points move along `along`, by as much as turns the vector `turned` through the angle. */
function skewOf(radians: number, turned: Vector3, along: Vector3): Matrix4 {
  along.normalize();
  const across = turned.clone().projectOnPlane(along);
  const before = Math.atan2(turned.dot(along), across.length());
  const shift = along.multiplyScalar(Math.tan(before + radians) - Math.tan(before));
  const column = (axis: number): Vector3 =>
    new Vector3().setComponent(axis, 1).addScaledVector(shift, across.normalize().getComponent(axis));
  return new Matrix4().makeBasis(column(0), column(1), column(2));
}

function matrixOfTransform(tag: string, values: ArrayLike<number>): Matrix4 {
  const vector = (start: number): Vector3 => new Vector3().fromArray(values, start);
  const radians = (at: number): number => MathUtils.degToRad(values[at] as number);
  switch (tag) {
    case 'translate':
      return new Matrix4().makeTranslation(vector(0));
    case 'rotate':
      return vector(0).lengthSq() > 0
        ? new Matrix4().makeRotationAxis(vector(0).normalize(), radians(3))
        : new Matrix4();
    case 'scale':
      return new Matrix4().scale(vector(0));
    case 'lookat':
      return new Matrix4().lookAt(vector(0), vector(3), vector(6)).setPosition(vector(0));
    case 'skew':
      return skewOf(radians(0), vector(1), vector(4));
    default:
      return matrixAt(values);
  }
}

/** Returns a node's transform elements, in order, each with its numbers. */
export const transformsOf = cached((node) => {
  const transforms = new Map<Element, Float64Array>();
  for (const child of node.children) {
    const size = SIZES.get(child.tag);
    if (size === undefined) continue;
    const values = numbersOf(child);
    if (values.length >= size && values.every(Number.isFinite)) transforms.set(child, values.subarray(0, size));
    else warnDamaged(child, `A <${child.tag}> does not hold ${size} numbers, so it is ignored.`);
  }
  return transforms;
});

/** `change` can give other numbers for each transform, as an animation does. */
export function matrixOfNode(
  node: Element,
  change?: (transform: Element, values: Float64Array) => Float64Array,
): Matrix4 {
  const matrix = new Matrix4();
  for (const [transform, values] of transformsOf(node)) {
    matrix.multiply(matrixOfTransform(transform.tag, change?.(transform, values) ?? values));
  }
  return matrix;
}
