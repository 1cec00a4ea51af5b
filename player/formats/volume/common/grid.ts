/** Has what the readers of scans share to say where the voxels lie. */
import type { Problem } from '../../../../schema/diagnostics/diagnostic.ts';
import type { Triple, VoxelGrid } from '../description.ts';
import { warning } from './notes.ts';

export type Steps = VoxelGrid['steps'];

/** Each unit is written in several ways, and has a length in millimetres. */
const UNITS: readonly (readonly [RegExp, number])[] = [
  [/^(pm|picomet(er|re)s?)$/i, 1e-9],
  [/^(Å|Å|A|angstroms?|\\u00C5)$/i, 1e-7],
  [/^(nm|nanomet(er|re)s?)$/i, 1e-6],
  [/^([uµμ]m|\\u00B5m|microns?|micromet(er|re)s?)$/i, 1e-3],
  [/^(mm|millimet(er|re)s?)$/i, 1],
  [/^(cm|centimet(er|re)s?)$/i, 10],
  [/^(in|inch|inches)$/i, 25.4],
  [/^(m|met(er|re)s?)$/i, 1000],
  [/^(km|kilomet(er|re)s?)$/i, 1e6],
];
/** Steps are taken to lie in one plane if their box has less than this share of the volume of an upright one. */
const LEAST_VOLUME_SHARE = 1e-3;

/** Returns the millimetres in a unit, or undefined if it is no known unit of length. */
export function millimetresIn(unit: string | undefined): number | undefined {
  return UNITS.find(([names]) => names.test(unit?.trim() ?? ''))?.[1];
}

export function isSpacing(value: number | undefined): value is number {
  return Number.isFinite(value) && value !== 0;
}

export function cross(a: Triple, b: Triple): Triple {
  return [a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]];
}

/** The determinant is negative if the steps are left-handed. */
export function determinantOf([a, b, c]: Steps): number {
  const [x, y, z] = cross(a, b);
  return x * c[0] + y * c[1] + z * c[2];
}

/** Returns whether the steps are finite and lead in three different directions. */
export function spansSpace(steps: Steps): boolean {
  const upright = steps.reduce((product, step) => product * Math.hypot(...step), 1);
  return Math.abs(determinantOf(steps)) > upright * LEAST_VOLUME_SHARE;
}

export function stepsAlongAxes([x, y, z]: Triple): Steps {
  return [
    [x, 0, 0],
    [0, y, 0],
    [0, 0, z],
  ];
}

/** Converts a file's coordinates to the patient's by multiplying each of them by a factor. */
export function scaledGrid(origin: Triple, steps: Steps, factors: Triple, inMillimetres: boolean): VoxelGrid {
  const scaled = (vector: Triple): Triple => {
    const [x = 0, y = 0, z = 0] = factors.map((factor, axis) => (vector[axis] as number) * factor);
    return [Number.isFinite(x) ? x + 0 : 0, Number.isFinite(y) ? y + 0 : 0, Number.isFinite(z) ? z + 0 : 0];
  };
  return { origin: scaled(origin), steps: [scaled(steps[0]), scaled(steps[1]), scaled(steps[2])], inMillimetres };
}

/** `cause` is a clause that says why the orientation is in doubt. */
export function orientationWarning(cause = 'the file does not say how the body lay'): Problem {
  return warning(
    'volume-orientation',
    `The volume may be mirrored or turned, because ${cause}.`,
    'Do not rely on its left and right. Export it again with its orientation, as DICOM, NIfTI or NRRD.',
  );
}

function spacingWarning(): Problem {
  return warning(
    'volume-spacing',
    'The file does not give the spacing of its voxels along every axis, so the volume may look stretched.',
    'Save it with its spacing, or correct its proportions with scale.',
  );
}

/** Gives each spacing that is missing the size of the first that is known, or else 1, and warns if there was one. */
export function completeSpacings(given: readonly (number | undefined)[], size: Triple, notes: Problem[]): Triple {
  const fallback = Math.abs(given.find(isSpacing) ?? 1);
  if (size.some((count, axis) => count > 1 && !isSpacing(given[axis]))) notes.push(spacingWarning());
  const [x, y, z] = given;
  return [isSpacing(x) ? x : fallback, isSpacing(y) ? y : fallback, isSpacing(z) ? z : fallback];
}
