/** Works out where the voxels of a NRRD lie. */
import type { Problem } from '../../../../schema/diagnostics/diagnostic.ts';
import {
  completeSpacings,
  cross,
  isSpacing,
  millimetresIn,
  orientationWarning,
  type Steps,
  scaledGrid,
  spansSpace,
  stepsAlongAxes,
} from '../common/grid.ts';
import type { Axis } from '../common/raster.ts';
import type { Triple, VoxelGrid } from '../description.ts';
import { itemsOf, type NrrdHeader, vectorOf } from './header.ts';

const ANATOMICAL_SPACE = /^(l|r)(?:eft|ight)?(p|a)(?:osterior|nterior)?(s|i)(?:uperior|nferior)?(t|time)?$/;

const tripleOf = ([x = 0, y = 0, z = 0]: readonly number[]): Triple => [x, y, z];

/** Returns the steps that `space directions` gives, or null if it gives none that can be used. */
function directedSteps(header: NrrdHeader, spaceAxes: readonly number[], rank: number): Steps | null {
  const vectors = itemsOf(header, 'spacedirections').map(vectorOf);
  // Some programs leave out the `none` of an axis that has no direction.
  const own = vectors.length === rank ? spaceAxes.map((axis) => vectors[axis]) : vectors;
  const [columns, rows, slices] = own.map((vector) => vector && tripleOf(vector));
  if (!columns || !rows) return null;
  // A single picture is as thick as its pixels are high.
  const normal = tripleOf(cross(columns, rows).map((part) => part / Math.hypot(...columns)));
  const steps: Steps = [columns, rows, slices ?? normal];
  return spansSpace(steps) ? steps : null;
}

/** Returns the distance between an axis's samples, from `spacings` or else from the positions of its ends. */
function spacingOf(header: NrrdHeader, axis: number, size: number): number {
  const item = (name: string): string | undefined => itemsOf(header, name)[axis];
  const spacing = Number(item('spacings'));
  if (isSpacing(spacing)) return spacing;
  const intervals = (item('centers') ?? item('centerings')) === 'node' ? size - 1 : size;
  return (Number(item('axismaxs')) - Number(item('axismins'))) / intervals;
}

/** Returns the millimetres in each of three units, or null if the first is not known. */
function factorsOf(units: readonly (string | undefined)[]): Triple | null {
  const [x, y = x, z = x] = units.map(millimetresIn);
  return x && y && z ? [x, y, z] : null;
}

export function gridOf(header: NrrdHeader, axes: readonly Axis[], size: Triple, notes: Problem[]): VoxelGrid {
  const spaceAxes = [...axes.keys()].filter((axis) => axes[axis]?.role === 'space');
  const steps = directedSteps(header, spaceAxes, axes.length);
  const space = header.fields.get('space')?.toLowerCase().replace(/[-_ ]/g, '') ?? '';
  const [, side, front, top] = ANATOMICAL_SPACE.exec(space) ?? [];
  if (!steps || !side) notes.push(orientationWarning());

  const spaceUnits = itemsOf(header, 'spaceunits');
  const axisUnits = spaceAxes.map((axis) => itemsOf(header, 'units')[axis]);
  const factors = (steps ? null : factorsOf(axisUnits)) ?? factorsOf(spaceUnits);
  const [x, y, z] = factors ?? [1, 1, 1];
  const isMirrored = side === 'r' || space.startsWith('3dlefthanded');
  const signed: Triple = [isMirrored ? -x : x, front === 'a' ? -y : y, top === 'i' ? -z : z];
  // Medical programs write no unit, and always mean millimetres.
  const inMillimetres = factors !== null || (side !== undefined && !spaceUnits.some(Boolean));
  const origin = tripleOf(vectorOf(itemsOf(header, 'spaceorigin')[0]) ?? []);
  const spacings = spaceAxes.map((axis, index) => spacingOf(header, axis, size[index] as number));
  return scaledGrid(origin, steps ?? stepsAlongAxes(completeSpacings(spacings, size, notes)), signed, inMillimetres);
}
