/** Reads an animation's `<sampler>`, and evaluates it at any time. */
import { MathUtils, Matrix4, Quaternion, Vector3 } from 'three';
import { cached, type Element, extraOf, textOf, warnDamaged, warnUnsupported } from '../document/elements.ts';
import { inputSourceOf, sourceOf, wordsOf } from '../document/sources.ts';
import { matrixAt } from './transforms.ts';

export interface Curve {
  /** These are in seconds, and never fall. */
  readonly times: Float64Array;
  /** Each key has this many values. */
  readonly size: number;
  readonly values: Float64Array;
  /** This names the interpolation that follows each key. */
  readonly kinds: readonly string[];
  /** Each value has a tangent of one number, or of a time and a value. They are empty if the file gives none. */
  readonly tangents: readonly [incoming: Float64Array, outgoing: Float64Array];
  /** This is true if tangents of one number are distances from the key's value. */
  readonly areTangentsRelative: boolean;
  /** These say how the curve goes on before its first key and after its last. */
  readonly behaviors: readonly [before: string, after: string];
}

const KINDS = ['LINEAR', 'STEP', 'BEZIER', 'HERMITE'];

/** The specification has absolute tangents and early exporters wrote relative ones. The smoother reading is taken. */
function areRelative(values: Float64Array, tangents: Float64Array): boolean {
  const distance = (base: (at: number) => number): number =>
    tangents.reduce((sum, tangent, at) => sum + Math.abs(tangent - base(at)), 0);
  return tangents.length === values.length && distance(() => 0) < distance((at) => values[at] as number);
}

export const curveOf = cached((sampler): Curve | null => {
  const numbersOf = (semantic: string): Float64Array => {
    const source = inputSourceOf(sampler, semantic);
    return source ? sourceOf(source).values : new Float64Array();
  };
  const [times, values] = [numbersOf('INPUT'), numbersOf('OUTPUT')];
  if (times.length === 0 && values.length === 0) return null;
  const size = values.length / times.length;
  const areInOrder = times.every((time, key) => Number.isFinite(time) && time >= (times[key - 1] ?? time));
  if (!Number.isInteger(size) || size === 0 || !areInOrder || !values.every(Number.isFinite)) {
    warnDamaged(sampler, 'An animation whose keys are missing, invalid or out of order is left out.');
    return null;
  }
  const interpolations = inputSourceOf(sampler, 'INTERPOLATION');
  const kinds = interpolations ? wordsOf(interpolations) : [];
  const unknown = kinds.find((kind) => !KINDS.includes(kind));
  if (unknown) warnUnsupported(sampler, `Keys with ${unknown} interpolation are joined by straight lines.`);
  const tangentsOf = (semantic: string): Float64Array => {
    const given = numbersOf(semantic);
    const fits = [values.length, values.length * 2].includes(given.length) && given.every(Number.isFinite);
    return fits ? given : new Float64Array();
  };
  const tangents = [tangentsOf('IN_TANGENT'), tangentsOf('OUT_TANGENT')] as const;
  const behaviorOf = (end: string): string =>
    sampler.attributes[`${end}_behavior`] ?? mayaBehaviorOf(sampler, `${end}_infinity`);
  const behaviors = [behaviorOf('pre'), behaviorOf('post')] as const;
  return { times, size, values, kinds, tangents, areTangentsRelative: areRelative(values, tangents[1]), behaviors };
});

function mayaBehaviorOf(sampler: Element, tag: string): string {
  const technique = inputSourceOf(sampler, 'INPUT')?.children.find((child) => child.tag === 'technique');
  const name = textOf(technique?.children.find((child) => child.tag === tag) ?? extraOf(sampler, tag));
  return name === 'LINEAR' ? 'GRADIENT' : name;
}

const bezier = (a: number, b: number, c: number, d: number, s: number): number =>
  (1 - s) ** 3 * a + 3 * s * (1 - s) ** 2 * b + 3 * s * s * (1 - s) * c + s ** 3 * d;

/** Returns the time and value of the Bézier control point next to a key, on the side of the key `other`. */
function controlOf(curve: Curve, key: number, other: number, member: number, isHermite: boolean): [number, number] {
  const [at, sign] = [key * curve.size + member, other - key];
  const [time, value] = [curve.times[key] as number, curve.values[at] as number];
  const tangents = curve.tangents[sign > 0 ? 1 : 0];
  if (tangents.length === curve.values.length) {
    const [third, tangent] = [time + ((curve.times[other] as number) - time) / 3, tangents[at] as number];
    if (isHermite) return [third, value + (sign * tangent) / 3];
    return [third, curve.areTangentsRelative ? value + sign * tangent : tangent];
  }
  const [x, y] = [tangents[at * 2] as number, tangents[at * 2 + 1] as number];
  return isHermite ? [time + (sign * x) / 3, value + (sign * y) / 3] : [x, y];
}

function curvedValue(curve: Curve, key: number, member: number, time: number, isHermite: boolean): number {
  const [start, end] = [curve.times[key] as number, curve.times[key + 1] as number];
  const [x1, y1] = controlOf(curve, key, key + 1, member, isHermite);
  const [x2, y2] = controlOf(curve, key + 1, key, member, isHermite);
  // With its control points between the keys, the curve's time only rises, so halving finds the parameter.
  const [first, second] = [MathUtils.clamp(x1, start, end), MathUtils.clamp(x2, start, end)];
  let s = 0.5;
  for (let step = 0.25; step > 1e-7; step /= 2) s += bezier(start, first, second, end, s) < time ? step : -step;
  const at = key * curve.size + member;
  return bezier(curve.values[at] as number, y1, y2, curve.values[at + curve.size] as number, s);
}

/** Blending two matrices number by number would shrink what turns, so their rotations are blended as such. */
function blendedMatrix(values: Float64Array, key: number, fraction: number): number[] | null {
  const matrices = [matrixAt(values, key * 16), matrixAt(values, key * 16 + 16)];
  if (matrices.some((matrix) => matrix.determinant() === 0)) return null;
  const [from, to] = matrices.map((matrix) => {
    const parts = { position: new Vector3(), rotation: new Quaternion(), scale: new Vector3() };
    matrix.decompose(parts.position, parts.rotation, parts.scale);
    return parts;
  });
  if (!from || !to) return null;
  return new Matrix4()
    .compose(
      from.position.lerp(to.position, fraction),
      from.rotation.slerp(to.rotation, fraction),
      from.scale.lerp(to.scale, fraction),
    )
    .transpose()
    .toArray();
}

const keyOf = ({ values, size }: Curve, key: number): number[] => [...values.subarray(key * size, (key + 1) * size)];

function valuesWithin(curve: Curve, time: number): number[] {
  const { times, values, size, kinds, tangents } = curve;
  let key = 0;
  for (let above = times.length; above - key > 1; ) {
    const middle = (key + above) >> 1;
    if ((times[middle] as number) <= time) key = middle;
    else above = middle;
  }
  const [start, end, kind] = [times[key] as number, times[key + 1], kinds[key] ?? kinds[0]];
  const own = keyOf(curve, key);
  if (end === undefined || time <= start || kind === 'STEP') return own;
  if ((kind === 'BEZIER' || kind === 'HERMITE') && tangents.every(({ length }) => length > 0)) {
    return own.map((_, member) => curvedValue(curve, key, member, time, kind === 'HERMITE'));
  }
  const fraction = (time - start) / (end - start);
  return (
    (size === 16 && blendedMatrix(values, key, fraction)) ||
    own.map((value, member) => MathUtils.lerp(value, values[(key + 1) * size + member] as number, fraction))
  );
}

export const goesOn = (behavior: string): boolean => /^(CYCLE|OSCILLATE|GRADIENT)/.test(behavior);

export function valuesAt(curve: Curve, time: number): number[] {
  const { times, behaviors } = curve;
  const [first, last] = [times[0] as number, times.at(-1) as number];
  const behavior = time < first ? behaviors[0] : time > last ? behaviors[1] : '';
  if (!goesOn(behavior) || first === last) return valuesWithin(curve, time);
  const extended = (base: number[], from: number, to: number, count: number): number[] => {
    const [before, after] = [keyOf(curve, from), keyOf(curve, to)];
    return base.map((value, member) => value + count * ((after[member] as number) - (before[member] as number)));
  };
  if (behavior === 'GRADIENT') {
    const key = time < first ? 0 : times.length - 2;
    const seconds = (times[key + 1] as number) - (times[key] as number);
    return extended(keyOf(curve, key), key, key + 1, seconds > 0 ? (time - (times[key] as number)) / seconds : 0);
  }
  const cycles = Math.floor((time - first) / (last - first));
  const into = time - first - cycles * (last - first);
  const within = valuesWithin(curve, behavior === 'OSCILLATE' && cycles % 2 !== 0 ? last - into : first + into);
  return behavior === 'CYCLE_RELATIVE' ? extended(within, 0, times.length - 1, cycles) : within;
}
