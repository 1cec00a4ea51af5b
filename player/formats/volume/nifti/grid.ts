/** Works out where the voxels of a NIfTI lie. Its own axes lead to the patient's right, front and head. */
import type { Problem } from '../../../../schema/diagnostics/diagnostic.ts';
import {
  completeSpacings,
  determinantOf,
  orientationWarning,
  type Steps,
  scaledGrid,
  spansSpace,
  stepsAlongAxes,
} from '../common/grid.ts';
import type { Triple, VoxelGrid } from '../description.ts';
import type { NiftiHeader } from './header.ts';

interface Form {
  readonly origin: Triple;
  readonly steps: Steps;
}

/** The low three bits of the units give the unit of length. These are its millimetres. */
const MILLIMETRES: Readonly<Record<number, number>> = { 1: 1000, 2: 1, 3: 0.001 };

function sformOf(header: NiftiHeader): Form {
  const rows = header.numbers('sform');
  const column = (index: number): Triple => [rows[index] ?? 0, rows[4 + index] ?? 0, rows[8 + index] ?? 0];
  return { origin: column(3), steps: [column(0), column(1), column(2)] };
}

/** The qform is a rotation, as the last three parts of a unit quaternion, and may also reverse the slices. */
function qformOf(header: NiftiHeader, spacings: Triple): Form {
  const [i = 0, j = 0, k = 0, x = 0, y = 0, z = 0] = header.numbers('qform');
  const length = Math.max(1, Math.hypot(i, j, k));
  const [b, c, d] = [i / length, j / length, k / length];
  // For half a turn, rounding leaves a remainder whose root would tilt the volume.
  const remainder = 1 - b * b - c * c - d * d;
  const a = remainder < 1e-7 ? 0 : Math.sqrt(remainder);
  const sliceSign = (header.numbers('pixdim')[0] ?? 1) < 0 ? -1 : 1;
  const times = (factor: number, ...vector: Triple): Triple => [
    factor * vector[0],
    factor * vector[1],
    factor * vector[2],
  ];
  return {
    origin: [x, y, z],
    steps: [
      times(spacings[0], 1 - 2 * (c * c + d * d), 2 * (b * c + a * d), 2 * (b * d - a * c)),
      times(spacings[1], 2 * (b * c - a * d), 1 - 2 * (b * b + d * d), 2 * (c * d + a * b)),
      times(spacings[2] * sliceSign, 2 * (b * d + a * c), 2 * (c * d - a * b), 1 - 2 * (b * b + c * c)),
    ],
  };
}

function chooseForm(header: NiftiHeader, size: Triple, notes: Problem[]): Form {
  const [qformCode = 0, sformCode = 0] = header.numbers('formCodes');
  const spacingNotes: Problem[] = [];
  const spacings = completeSpacings(header.numbers('pixdim').slice(1, 4).map(Math.abs), size, spacingNotes);
  const valid = (code: number, form: Form): Form | null => (code > 0 && spansSpace(form.steps) ? form : null);
  const [sform, qform] = [valid(sformCode, sformOf(header)), valid(qformCode, qformOf(header, spacings))];
  if (sform) {
    if (qform && determinantOf(sform.steps) * determinantOf(qform.steps) < 0)
      notes.push(orientationWarning('its sform, which is used, is the mirror image of its qform'));
    return sform;
  }
  notes.push(...spacingNotes);
  if (qform) return qform;
  notes.push(orientationWarning());
  // By Analyze's convention, the columns run to the patient's left.
  return { origin: [0, 0, 0], steps: stepsAlongAxes([-spacings[0], spacings[1], spacings[2]]) };
}

export function gridOf(header: NiftiHeader, size: Triple, notes: Problem[]): VoxelGrid {
  const { origin, steps } = chooseForm(header, size, notes);
  const unit = header.isAnalyze ? 1 : MILLIMETRES[(header.numbers('units')[0] ?? 0) & 7];
  const factor = unit ?? 1;
  return scaledGrid(origin, steps, [-factor, -factor, factor], unit !== undefined);
}
