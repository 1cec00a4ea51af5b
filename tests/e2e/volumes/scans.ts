import { voxelValues } from '../../support/prepared-volumes.ts';
import { nrrdFile } from '../../support/volumes.ts';

/** Returns the Hounsfield units of a ball of flesh in air, around a ball of bone of half its width. Their edges are soft. */
export function ctBall(side) {
  const within = (radius, at) =>
    1 / (1 + Math.exp((Math.hypot(...at.map((index) => index + 0.5 - side / 2)) - radius * side) / 0.6));
  return Int16Array.from(
    voxelValues([side, side, side], (...at) => -1000 + 1040 * within(0.42, at) + 960 * within(0.2, at)),
  );
}

export const CT = { 'ct.nrrd': nrrdFile([48, 48, 48], ctBall(48)) };
