/** Finds the subject of a capture, so that its distant background and stray splats do not shrink it on the slide. */
import { Box3, Vector3 } from 'three';
import type { BoundingBox } from '../../model/description.ts';

/** The statistics are taken from about this many splats. */
const SAMPLE_SIZE = 20_000;
/** The core is the sphere about the median that holds this fraction of the splats. */
const CORE_FRACTION = 0.75;
/** The subject reaches at most this many times the radius of the core. */
const REACH = 2.5;
/** A splat can be seen out to about this many standard deviations. */
const VISIBLE_DEVIATIONS = 2;

function quantile(values: readonly number[], fraction: number): number {
  return Float64Array.from(values).sort()[Math.floor(values.length * fraction)] ?? 0;
}

/** Returns the box around the centres of the subject's splats. `scales` holds logarithms, as in a `Cloud`. */
export function boxOfSubject(positions: ArrayLike<number>, scales: Float32Array, listed: Uint32Array): BoundingBox {
  const step = Math.ceil(listed.length / SAMPLE_SIZE);
  const sample = [...listed.filter((_, index) => index % step === 0)];
  const median = (numberOf: (splat: number) => number): number => quantile(sample.map(numberOf), 0.5);
  const center = new Vector3(...[0, 1, 2].map((axis) => median((splat) => positions[splat * 3 + axis] as number)));
  const point = new Vector3();
  const distanceOf = (splat: number): number => point.fromArray(positions, splat * 3).distanceTo(center);
  const reach = REACH * quantile(sample.map(distanceOf), CORE_FRACTION) || Infinity;
  const box = new Box3();
  for (const splat of listed) if (distanceOf(splat) <= reach) box.expandByPoint(point);
  // A few large splats are wider than the box around their centres.
  const logSize = median((splat) => Math.max(...scales.subarray(splat * 3, splat * 3 + 3)));
  box.expandByScalar(Math.max(0, VISIBLE_DEVIATIONS * Math.exp(logSize) - box.min.distanceTo(box.max) / 4));
  return { min: box.min.toArray(), max: box.max.toArray() };
}
