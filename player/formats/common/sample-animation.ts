/** Turns a file's animation curves, whatever their kind, into the linear keys of a `Channel`. */
import { type Matrix4, Quaternion, Vector3 } from 'three';
import type { Channel } from '../model/description.ts';
import type { ModelBuilder } from '../model/model-builder.ts';

const SAMPLES_PER_SECOND = 30;
/** A channel that would need more samples than this is sampled less often. */
const MAX_SAMPLES = 20_000;
/** A curve is also sampled this long before each key, so that a step stays a step. */
const STEP_SECONDS = 1e-4;

function sampleTimes(keyTimes: Iterable<number>): number[] {
  const keys = [...new Set(keyTimes)].filter(Number.isFinite).sort((a, b) => a - b);
  const rate = Math.min(SAMPLES_PER_SECOND, MAX_SAMPLES / ((keys.at(-1) ?? 0) - (keys[0] ?? 0)));
  const times = keys.slice(0, 1);
  for (let index = 1; index < keys.length; index++) {
    const [from, to] = [keys[index - 1] as number, keys[index] as number];
    const count = Math.round((to - from) * rate);
    for (let sample = 1; sample < count; sample++) times.push(from + ((to - from) * sample) / count);
    // Keys that are only a frame apart need no step between them.
    if (count > 1) times.push(to - STEP_SECONDS);
    times.push(to);
  }
  return times;
}

/** Samples `size` numbers at the given times and between them. */
export function sampleValues(
  target: number,
  keyTimes: Iterable<number>,
  size: number,
  valuesAt: (seconds: number) => readonly number[],
  builder: ModelBuilder,
): Channel {
  const times = sampleTimes(keyTimes);
  builder.reserve(times.length * size);
  const values = new Float64Array(times.length * size);
  for (const [index, seconds] of times.entries()) values.set(valuesAt(seconds), index * size);
  return { target, times: Float64Array.from(times), values };
}

/**
 * Samples the matrix of the transform node whose `id` is `target`, at the given times and between them. Times are in
 * seconds from the start of the clip, in any order. Any shear in the matrix is lost.
 */
export function sampleTransform(
  target: number,
  keyTimes: Iterable<number>,
  matrixAt: (seconds: number) => Matrix4,
  builder: ModelBuilder,
): Channel {
  const [position, rotation, scale] = [new Vector3(), new Quaternion(), new Vector3()];
  const valuesAt = (seconds: number): number[] => {
    const matrix = matrixAt(seconds);
    // A matrix that scales to nothing has no rotation of its own, so it keeps the one before.
    if (matrix.determinant() === 0) {
      position.setFromMatrixPosition(matrix);
      scale.setFromMatrixScale(matrix);
    } else matrix.decompose(position, rotation, scale);
    return [...position.toArray(), ...rotation.toArray(), ...scale.toArray()];
  };
  return sampleValues(target, keyTimes, 10, valuesAt, builder);
}

/** Samples the weight of the morph targets whose `id` is `target`, as `sampleTransform` does a matrix. */
export function sampleWeight(
  target: number,
  keyTimes: Iterable<number>,
  weightAt: (seconds: number) => number,
  builder: ModelBuilder,
): Channel {
  return sampleValues(target, keyTimes, 1, (seconds) => [weightAt(seconds)], builder);
}
