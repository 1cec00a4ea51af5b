/** Works out where a STEP assembly puts each of its components. Lengths are in millimetres, as the kernel's are. */
import { Matrix4, Vector3 } from 'three';
import type { Entity, StepFile } from './step-file.ts';
import { idsIn, numbersIn, textOf } from './step-values.ts';

const MILLIMETRES: Readonly<Record<string, number>> = {
  '': 1000,
  '.KILO.': 1e6,
  '.DECI.': 100,
  '.CENTI.': 10,
  '.MILLI.': 1,
  '.MICRO.': 1e-3,
  '.NANO.': 1e-6,
};
/** A unit may be defined by another, as a foot is by the inch. This stops a circle of them. */
const MAX_CONVERSIONS = 8;

function millimetresIn(file: StepFile, unit: Entity | undefined, conversions = 0): number {
  const metric = unit?.parts.get('SI_UNIT');
  if (metric) return MILLIMETRES[textOf(metric[0])] ?? 1;
  const measure = file.get(unit?.parts.get('CONVERSION_BASED_UNIT')?.[1]);
  if (!measure || conversions > MAX_CONVERSIONS) return 1;
  return (numbersIn(measure.values)[0] ?? 1) * millimetresIn(file, file.get(measure.values), conversions + 1);
}

function unitOf(file: StepFile, representation: Entity): number {
  const units = file.list(file.get(representation.values[2])?.parts.get('GLOBAL_UNIT_ASSIGNED_CONTEXT'));
  const length = units.find(({ parts }) => parts.has('LENGTH_UNIT'));
  return millimetresIn(file, length);
}

/** Returns the matrix of an `AXIS2_PLACEMENT_3D`, which has an origin and, optionally, a Z axis and a rough X axis. */
function matrixOf(file: StepFile, { values }: Entity, unit: number): Matrix4 {
  const vector = (index: number): Vector3 => new Vector3(...numbersIn(file.get(values[index])?.values[1]));
  const z = vector(2).lengthSq() > 0 ? vector(2).normalize() : new Vector3(0, 0, 1);
  const across = [vector(3).normalize(), new Vector3(1, 0, 0), new Vector3(0, 1, 0)]
    .map((rough) => rough.projectOnPlane(z))
    .find((projected) => projected.length() > 1e-6);
  const x = across?.normalize() ?? new Vector3(1, 0, 0);
  return new Matrix4().makeBasis(x, z.clone().cross(x), z).setPosition(vector(1).multiplyScalar(unit));
}

/**
 * Returns the matrix from a component to its assembly, or null if `relation` does not give it by a pair of axes.
 * `isComponent` and `isAssembly` say whose a representation is. Some writers list the two the wrong way round, and
 * others their axes.
 */
export function placementOf(
  file: StepFile,
  relation: Entity,
  isComponent: (id: number) => boolean,
  isAssembly: (id: number) => boolean,
): Matrix4 | null {
  const [first, second, transformation] = file.list(relation.values);
  if (!first || !second || transformation?.type !== 'ITEM_DEFINED_TRANSFORMATION') return null;
  let [from, to] = file.list(transformation.values);
  if (from?.type !== 'AXIS2_PLACEMENT_3D' || to?.type !== 'AXIS2_PLACEMENT_3D') return null;
  const holds = ({ values }: Entity, { id }: Entity): boolean => idsIn(values[1]).includes(id);
  if (holds(first, to) && holds(second, from) && !(holds(first, from) && holds(second, to))) [from, to] = [to, from];
  const matrix = matrixOf(file, to, unitOf(file, second)).multiply(matrixOf(file, from, unitOf(file, first)).invert());
  const reversed = (isAssembly(first.id) || isComponent(second.id)) && !isComponent(first.id) && !isAssembly(second.id);
  return reversed ? matrix.invert() : matrix;
}
