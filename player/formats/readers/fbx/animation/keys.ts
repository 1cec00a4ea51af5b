/** Reads the keys of a curve, which versions 6 and 7 store in different ways. */
import type { ModelBuilder } from '../../../model/model-builder.ts';
import { asNumber, childOf, type FbxRecord, type Numbers, numbersIn, textIn } from '../syntax/records.ts';
import { type Curve, EVEN_WEIGHT, type Extrapolation, type KeyShape, LINEAR } from './curve.ts';

/** These are the bits of `KeyAttrFlags`. Bit 0x100 of a constant key makes it take the next key's value. */
const FLAGS = {
  constant: 0x2,
  cubic: 0x8,
  next: 0x100,
  tcb: 0x200,
  user: 0x400,
  level: 0x1000,
  within: 0x4000,
  weightedAfter: 0x1000000,
  weightedBeforeNext: 0x2000000,
};

type Keys = Pick<Curve, 'times' | 'values' | 'shapes'>;

/** A text file writes each of these floats as the integer that has the same bits, unless it is old. */
function attributeFloats(numbers: Numbers): Float32Array {
  if (numbers instanceof Float32Array) return numbers;
  const areBits = numbers.every((value) => Number.isInteger(value) && (value === 0 || Math.abs(value) > 2 ** 16));
  return areBits ? new Float32Array(Int32Array.from(numbers).buffer) : Float32Array.from(numbers);
}

/** Each run of keys has four floats. The bits of the third are two weights of 16 bits, in ten-thousandths. */
function shapeOf(flags: number, floats: Float32Array): KeyShape {
  if (flags & FLAGS.constant) return { ...LINEAR, interpolation: flags & FLAGS.next ? 'jump' : 'hold' };
  if (!(flags & FLAGS.cubic)) return LINEAR;
  const [, , packed = 0] = new Uint32Array(floats.slice().buffer);
  return {
    interpolation: 'cubic',
    tangent: flags & FLAGS.tcb ? 'tcb' : flags & FLAGS.user ? 'given' : 'auto',
    numbers: [...floats].map((value) => (Number.isFinite(value) ? value : 0)),
    weights: [
      flags & FLAGS.weightedAfter ? (packed & 0xffff) / 1e4 : EVEN_WEIGHT,
      flags & FLAGS.weightedBeforeNext ? (packed >>> 16) / 1e4 : EVEN_WEIGHT,
    ],
    clamp: flags & FLAGS.within ? 'within' : flags & FLAGS.level ? 'level' : 'none',
  };
}

function keysOfArrays(record: FbxRecord): Keys {
  const times = numbersIn(record, 'KeyTime');
  const values = numbersIn(record, childOf(record, 'KeyValueFloat') ? 'KeyValueFloat' : 'KeyValueDouble');
  const floats = attributeFloats(numbersIn(record, 'KeyAttrDataFloat'));
  const runLengths = numbersIn(record, 'KeyAttrRefCount');
  const shapes: KeyShape[] = [];
  for (const [run, flags] of numbersIn(record, 'KeyAttrFlags').entries()) {
    const shape = shapeOf(flags, floats.subarray(run * 4, run * 4 + 4));
    const end = Math.min(times.length, shapes.length + (runLengths[run] ?? Infinity));
    while (shapes.length < end) shapes.push(shape);
  }
  return { times, values, shapes };
}

/**
 * Version 6 lists each key as its time, its value, a letter for its interpolation, and that letter's parameters. Those
 * are letters and numbers too, and their count depends on the writer. The next key is recognised by its own letter.
 */
function keysOfList({ values: list }: FbxRecord): Keys {
  const starts = list.flatMap((value, at) => (value === 'L' || value === 'C' || value === 'U' ? [at - 2] : []));
  const shapes = starts.map((start, key): KeyShape => {
    const [letter, mode, ...rest] = list.slice(start + 2, starts[key + 1]);
    if (letter === 'L') return LINEAR;
    if (letter === 'C') return { ...LINEAR, interpolation: mode === 'n' ? 'jump' : 'hold' };
    const numbers = rest.map((value) => asNumber(value) || 0);
    if (mode === 't') return { ...LINEAR, interpolation: 'cubic', tangent: 'tcb', numbers };
    if (mode !== 's' && mode !== 'b') return { ...LINEAR, interpolation: 'cubic', tangent: 'auto', clamp: 'within' };
    // The slopes are followed by weights for all (a) handles, the right (r) one, the next left (l) one, or none.
    const [, , , first = EVEN_WEIGHT, second = EVEN_WEIGHT] = numbers;
    const after = rest[2] === 'a' || rest[2] === 'r' ? first : EVEN_WEIGHT;
    const beforeNext = rest[2] === 'a' ? second : rest[2] === 'l' ? first : EVEN_WEIGHT;
    return { ...LINEAR, interpolation: 'cubic', numbers, weights: [after, beforeNext] };
  });
  return {
    times: starts.map((start) => asNumber(list[start])),
    values: starts.map((start) => asNumber(list[start + 1])),
    shapes,
  };
}

function extrapolationOf(record: FbxRecord | undefined): Extrapolation {
  const [repeats = -1] = numbersIn(record, 'Repetition');
  return { type: textIn(record, 'Type'), repeats: repeats >= 0 ? repeats : Infinity };
}

/** Returns null if the record has no keys, or if they are damaged. */
export function curveOf(record: FbxRecord, ticksPerSecond: number, builder: ModelBuilder): Curve | null {
  const list = childOf(record, 'Key');
  const { times: ticks, values, shapes } = list ? keysOfList(list) : keysOfArrays(record);
  const times = Float64Array.from(ticks).map((tick) => tick / ticksPerSecond);
  const isSound = (time: number, key: number): boolean =>
    Number.isFinite(time + (values[key] as number)) && !(time < (times[key - 1] as number));
  if (times.length !== values.length || !times.every(isSound)) {
    builder.warnDamaged(record.at, 'An animation curve with invalid keys is left out.');
    return null;
  }
  const [before, after] = [childOf(record, 'Pre-Extrapolation'), childOf(record, 'Post-Extrapolation')];
  return times.length > 0
    ? { times, values, shapes, before: extrapolationOf(before), after: extrapolationOf(after) }
    : null;
}
