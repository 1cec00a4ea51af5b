import type { AxisAngle, Quaternion } from './types.ts';

const RADIANS_PER_DEGREE = Math.PI / 180;

/**
 * Composes rotations into one, applying the last of them first. A single rotation keeps its angle, even beyond 360°.
 */
export function composeTurns(outer: AxisAngle, ...turns: readonly (AxisAngle | null)[]): AxisAngle {
  const inner = turns.filter((turn) => turn !== null);
  if (inner.length === 0) return outer;
  const [x, y, z, w] = inner.map(quaternionOf).reduce(multiply, quaternionOf(outer));
  const sine = Math.hypot(x, y, z);
  // The angle runs from 0° to 360° instead of taking the shorter way round, because for a spin it is the speed.
  const degrees = (2 * Math.atan2(sine, w)) / RADIANS_PER_DEGREE;
  return sine === 0 ? [degrees, 0, 0, 1] : [degrees, x / sine, y / sine, z / sine];
}

function quaternionOf([degrees, x, y, z]: AxisAngle): Quaternion {
  const half = (degrees * RADIANS_PER_DEGREE) / 2;
  const length = Math.hypot(x, y, z);
  const sine = Math.sin(half);
  return [(x / length) * sine, (y / length) * sine, (z / length) * sine, Math.cos(half)];
}

function multiply([ax, ay, az, aw]: Quaternion, [bx, by, bz, bw]: Quaternion): Quaternion {
  return [
    aw * bx + ax * bw + ay * bz - az * by,
    aw * by - ax * bz + ay * bw + az * bx,
    aw * bz + ax * by - ay * bx + az * bw,
    aw * bw - ax * bx - ay * by - az * bz,
  ];
}
