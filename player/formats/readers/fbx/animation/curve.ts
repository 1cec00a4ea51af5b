/** Evaluates an animation curve, which gives one number for each moment. */

/** This says how a curve runs from one key to the next. Slopes are in units a second. */
export interface KeyShape {
  /** `hold` keeps this key's value until the next key, and `jump` takes the next key's value at once. */
  readonly interpolation: 'hold' | 'jump' | 'linear' | 'cubic';
  /** Unless this is `given`, the slopes at this key come from its neighbours. */
  readonly tangent: 'given' | 'auto' | 'tcb';
  /** These are the slope after this key and the slope before the next, or else tension, continuity and bias. */
  readonly numbers: readonly number[];
  /** These are the lengths of the two Bézier handles, as fractions of the time between the keys. */
  readonly weights: readonly [after: number, beforeNext: number];
  /** An automatic slope may be made flat beside an equal key (`level`), or kept from overshooting (`within`). */
  readonly clamp: 'none' | 'level' | 'within';
}

/** `type` is FBX's letter: the curve repeats (R), repeats with an offset (A), mirrors (M), keeps its slope (K) or holds. */
export interface Extrapolation {
  readonly type: string;
  readonly repeats: number;
}

/** A curve has at least one key. Its times are in seconds, in rising order. */
export interface Curve {
  readonly times: ArrayLike<number>;
  readonly values: ArrayLike<number>;
  readonly shapes: readonly KeyShape[];
  readonly before: Extrapolation;
  readonly after: Extrapolation;
}

export const EVEN_WEIGHT = 1 / 3;
export const LINEAR: KeyShape = {
  interpolation: 'linear',
  tangent: 'given',
  numbers: [0, 0],
  weights: [EVEN_WEIGHT, EVEN_WEIGHT],
  clamp: 'none',
};

/** A step is sampled this long before and after its keys, so that it stays a step. */
const STEP_SECONDS = 2e-4;

/** Returns the slope of the straight line from a key to the next, or NaN if either is missing. */
function chord({ times, values }: Curve, key: number): number {
  const slope =
    ((values[key + 1] as number) - (values[key] as number)) / ((times[key + 1] as number) - (times[key] as number));
  return Number.isFinite(slope) ? slope : Number.NaN;
}

function automaticSlope(curve: Curve, key: number, { clamp }: KeyShape): number {
  const [before, after] = [chord(curve, key - 1), chord(curve, key)];
  if (clamp !== 'none' && (before === 0 || after === 0)) return 0;
  if (Number.isNaN(before + after)) return clamp === 'within' ? 0 : before || after || 0;
  const { times, values } = curve;
  const slope =
    ((values[key + 1] as number) - (values[key - 1] as number)) /
    ((times[key + 1] as number) - (times[key - 1] as number));
  if (clamp !== 'within') return slope;
  if (before * after < 0) return 0;
  return Math.sign(slope) * Math.min(Math.abs(slope), 3 * Math.abs(before), 3 * Math.abs(after));
}

/** Returns the slope of a Kochanek–Bartels spline. `side` is −1 before the key and 1 after it. */
function tcbSlope(curve: Curve, key: number, side: number, { numbers }: KeyShape): number {
  const [tension = 0, continuity = 0, bias = 0] = numbers;
  const [before, after] = [chord(curve, key - 1), chord(curve, key)];
  const sum =
    (before || 0) * (1 + bias) * (1 + side * continuity) + (after || 0) * (1 - bias) * (1 - side * continuity);
  return ((1 - tension) * sum) / (Number.isNaN(before + after) ? 1 : 2);
}

function slopeAt(curve: Curve, key: number, side: number): number {
  const shape = curve.shapes[key] ?? LINEAR;
  if (shape.interpolation === 'cubic' && shape.tangent === 'auto') return automaticSlope(curve, key, shape);
  if (shape.interpolation === 'cubic' && shape.tangent === 'tcb') return tcbSlope(curve, key, side, shape);
  if (side > 0) return shape.numbers[0] ?? 0;
  const earlier = curve.shapes[key - 1] ?? LINEAR;
  return earlier.tangent === 'tcb' ? 0 : (earlier.numbers[1] ?? 0);
}

function bezier(a: number, b: number, c: number, d: number, t: number): number {
  const s = 1 - t;
  return s * s * s * a + 3 * s * t * (s * b + t * c) + t * t * t * d;
}

/** Returns the parameter at which a Bézier curve with these handles has covered this fraction of its time. */
function parameterAt(fraction: number, [after, beforeNext]: KeyShape['weights']): number {
  if (after === EVEN_WEIGHT && beforeNext === EVEN_WEIGHT) return fraction;
  let t = 0.5;
  for (let step = 0.25; step > 1e-8; step /= 2) t += bezier(0, after, 1 - beforeNext, 1, t) < fraction ? step : -step;
  return t;
}

function interpolate(curve: Curve, seconds: number): number {
  const { times, values } = curve;
  let key = 0;
  for (let last = times.length - 1; key < last; ) {
    const middle = (key + last + 1) >> 1;
    // Adding a clip's start to a time rounds it, which must not put it on the other side of a step.
    if ((times[middle] as number) <= seconds + 1e-9) key = middle;
    else last = middle - 1;
  }
  const [from, to = from] = [values[key] as number, values[key + 1]];
  const [elapsed, span] = [seconds - (times[key] as number), (times[key + 1] as number) - (times[key] as number)];
  const { interpolation, weights } = curve.shapes[key] ?? LINEAR;
  if (!(span > 0 && elapsed > 1e-9) || interpolation === 'hold') return from;
  if (interpolation === 'jump') return to;
  if (interpolation === 'linear') return from + ((to - from) * elapsed) / span;
  const leaving = from + slopeAt(curve, key, 1) * weights[0] * span;
  const arriving = to - slopeAt(curve, key + 1, -1) * weights[1] * span;
  return bezier(from, leaving, arriving, to, parameterAt(elapsed / span, weights));
}

export function valueAt(curve: Curve, seconds: number): number {
  const { times, values } = curve;
  const lastKey = times.length - 1;
  const [first, last] = [times[0] as number, times[lastKey] as number];
  if ((seconds >= first && seconds <= last) || !(last > first)) return interpolate(curve, seconds);
  const isEarly = seconds < first;
  const { type, repeats } = isEarly ? curve.before : curve.after;
  const [end, endValue] = isEarly ? [first, values[0] as number] : [last, values[lastKey] as number];
  if (type === 'K') {
    const inward = isEarly ? 1e-5 : -1e-5;
    return endValue + ((interpolate(curve, end + inward) - endValue) / inward) * (seconds - end);
  }
  if (!/^[RAM]$/.test(type) || repeats === 0) return endValue;
  const cycles = Math.min(Math.abs(seconds - end) / (last - first), repeats);
  const cycle = Math.ceil(cycles);
  const forwards = isEarly === (type === 'M' && cycle % 2 === 1);
  const fraction = forwards ? cycles - cycle + 1 : cycle - cycles;
  const rise = type === 'A' ? (values[lastKey] as number) - (values[0] as number) : 0;
  return interpolate(curve, first + fraction * (last - first)) + rise * (isEarly ? -cycle : cycle);
}

/** Returns the times at which the curve must be sampled, which are none if it is constant. */
export function sampleTimesOf({ times, values, shapes }: Curve): number[] {
  const wanted: number[] = [];
  let varies = false;
  for (let key = 0; key < times.length; key++) {
    wanted.push(times[key] as number);
    if (key + 1 === times.length) break;
    const { interpolation, tangent, numbers } = shapes[key] ?? LINEAR;
    const changes = values[key + 1] !== values[key];
    varies ||= changes || (interpolation === 'cubic' && tangent === 'given' && Boolean(numbers[0] || numbers[1]));
    if (changes && interpolation === 'hold') wanted.push((times[key + 1] as number) - STEP_SECONDS);
    if (changes && interpolation === 'jump') wanted.push((times[key] as number) + STEP_SECONDS);
  }
  return varies ? wanted : [];
}
