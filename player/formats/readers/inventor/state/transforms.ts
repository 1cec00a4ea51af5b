/** Converts Inventor's transform, array and unit nodes to matrices. */
import { Matrix4, Vector3 } from 'three';
import { type IvNode, numberOf, numbersOf, vec3At, vec3Of, wordOf } from '../syntax/tree.ts';

export interface AxisAngle {
  readonly axis: Vector3;
  readonly radians: number;
}

export function axisAngleOf(node: IvNode, field: string): AxisAngle {
  const numbers = numbersOf(node, field);
  const axis = new Vector3(...vec3At(numbers, 0));
  return axis.lengthSq() > 0
    ? { axis: axis.normalize(), radians: numbers[3] ?? 0 }
    : { axis: axis.set(0, 0, 1), radians: 0 };
}

function rotation(node: IvNode, field: string): Matrix4 {
  const { axis, radians } = axisAngleOf(node, field);
  return node.ignored.has(field) ? new Matrix4() : new Matrix4().makeRotationAxis(axis, radians);
}

function translation(node: IvNode, field: string): Matrix4 {
  return node.ignored.has(field) ? new Matrix4() : new Matrix4().makeTranslation(...vec3Of(node, field));
}

function scale(node: IvNode): Matrix4 {
  const field = 'scaleFactor';
  return node.ignored.has(field) ? new Matrix4() : new Matrix4().makeScale(...vec3Of(node, field, [1, 1, 1]));
}

function matrixAt(numbers: readonly number[], index: number): Matrix4 {
  return numbers.length >= 16 ? new Matrix4().fromArray(numbers, index * 16) : new Matrix4();
}

/** Returns null if the node is not a transform. For an animated one, it returns the pose that the file stores. */
export function matrixOf(node: IvNode): Matrix4 | null {
  switch (node.type) {
    case 'Transform':
      return translation(node, 'translation')
        .multiply(translation(node, 'center'))
        .multiply(rotation(node, 'rotation'))
        .multiply(rotation(node, 'scaleOrientation'))
        .multiply(scale(node))
        .multiply(rotation(node, 'scaleOrientation').transpose())
        .multiply(translation(node, 'center').invert());
    case 'Translation':
    case 'Shuttle':
      return translation(node, 'translation');
    case 'Rotation':
    case 'Rotor':
    case 'Pendulum':
      return rotation(node, 'rotation');
    case 'RotationXYZ': {
      const axis = new Vector3().setComponent(Math.max(0, ['X', 'Y', 'Z'].indexOf(wordOf(node, 'axis'))), 1);
      return new Matrix4().makeRotationAxis(axis, numberOf(node, 'angle', 0));
    }
    case 'Scale':
      return scale(node);
    case 'MatrixTransform':
      return node.ignored.has('matrix') ? new Matrix4() : matrixAt(numbersOf(node, 'matrix'), 0);
    default:
      return null;
  }
}

/** Yields the matrix of each copy that an `Array` or a `MultipleCopy` makes of its children. */
export function* copiesOf(node: IvNode): Generator<Matrix4> {
  if (node.type === 'MultipleCopy') {
    const numbers = numbersOf(node, 'matrix', new Matrix4().elements);
    for (let copy = 0; copy < Math.floor(numbers.length / 16); copy++) yield matrixAt(numbers, copy);
    return;
  }
  const origin = wordOf(node, 'origin');
  const axes = [0, 1, 2].map((axis) => ({
    count: Math.max(0, Math.floor(numberOf(node, `numElements${axis + 1}`, 1))),
    step: new Vector3(...vec3Of(node, `separation${axis + 1}`, new Vector3().setComponent(axis, 1).toArray())),
  }));
  const total = axes.reduce((product, { count }) => product * count, 1);
  for (let copy = 0; copy < total; copy++) {
    const place = new Vector3();
    let rest = copy;
    for (const { count, step } of axes) {
      const index = rest % count;
      place.addScaledVector(step, origin === 'LAST' ? -index : index - (origin === 'CENTER' ? (count - 1) / 2 : 0));
      rest = Math.floor(rest / count);
    }
    yield new Matrix4().makeTranslation(place);
  }
}

export const UNIT_METRES: ReadonlyMap<string, number> = new Map(
  Object.entries({
    METERS: 1,
    CENTIMETERS: 1e-2,
    MILLIMETERS: 1e-3,
    MICROMETERS: 1e-6,
    MICRONS: 1e-6,
    NANOMETERS: 1e-9,
    ANGSTROMS: 1e-10,
    KILOMETERS: 1e3,
    FEET: 0.3048,
    INCHES: 0.0254,
    POINTS: 0.0254 / 72,
    YARDS: 0.9144,
    MILES: 1609.344,
    NAUTICAL_MILES: 1852,
  }),
);
