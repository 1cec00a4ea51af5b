/** Gathers the motion of a model's transforms into one clip. */
import { MathUtils, Vector3 } from 'three';
import type { Channel } from '../../../model/description.ts';
import type { ModelBuilder } from '../../../model/model-builder.ts';
import { numberOf, numbersOf, type VrmlNode } from '../syntax/tree.ts';
import type { Driver, Drivers } from './routes.ts';
import { type Factor, rotationAt, storedFields } from './transform.ts';

/** The clip may be this many times as long as the slowest timer's cycle, so that the other timers' cycles fit it. */
const MAX_REPEATS = 32;
/** A timer's speed may be changed by this fraction before a longer clip is tried. */
const TOLERANCE = 1e-3;
/** A jump in a value takes this fraction of its timer's cycle. */
const JUMP = 1e-6;
const MAX_KEYS_IN_A_CHANNEL = 200_000;
const NUMBERS_PER_KEY = 10;

/** A target is a transform node. It plays the drivers of some of a `Transform`'s fields. */
interface Target {
  readonly id: number;
  readonly node: VrmlNode;
  readonly factor: Factor;
  readonly drivers: Drivers;
}

const cycleOf = ({ timer }: Driver): number => numberOf(timer, 'cycleInterval', 1);
const cyclesIn = (seconds: number, driver: Driver): number => Math.round(seconds / cycleOf(driver));
const startOf = (driver: Driver): number => (numberOf(driver.timer, 'startTime', 0) / cycleOf(driver)) % 1;

/** Returns a length of time that holds a whole number of each cycle, or as nearly so as it can. */
function commonPeriod(cycles: readonly number[]): number {
  const longest = cycles.reduce((most, cycle) => Math.max(most, cycle));
  let best = { seconds: longest, error: Infinity };
  for (let repeats = 1; repeats <= MAX_REPEATS && best.error > TOLERANCE; repeats++) {
    const seconds = longest * repeats;
    const error = cycles.reduce(
      (most, cycle) => Math.max(most, Math.abs((Math.round(seconds / cycle) * cycle) / seconds - 1)),
      0,
    );
    if (error < best.error) best = { seconds, error };
  }
  return best.seconds;
}

/** Returns the fractions of a cycle between which the value changes steadily, including both sides of each jump. */
function keysOf({ interpolator }: Driver): number[] {
  const keys = Array.from(numbersOf(interpolator, 'key')).filter((key) => key >= 0 && key < 1);
  const jumps = keys.filter((key, index) => key === keys[index + 1]);
  return [0, ...keys, ...jumps.map((key) => key - 2 * JUMP), 1 - 2 * JUMP];
}

/** Returns the indices of the keys before and after a time in the clip, and how far between them it lies. */
function spanAt(driver: Driver, time: number, seconds: number): [from: number, to: number, ratio: number] {
  const keys = numbersOf(driver.interpolator, 'key');
  const progress = (time / seconds) * cyclesIn(seconds, driver) - startOf(driver);
  // Rounding must not put a time that is at a jump just before it.
  const fraction = MathUtils.euclideanModulo(progress + JUMP / 2, 1);
  let [from, to] = [0, keys.length - 1];
  if (fraction >= (keys[to] as number)) return [to, to, 0];
  while (to - from > 1) {
    const middle = (from + to) >> 1;
    if ((keys[middle] as number) <= fraction) from = middle;
    else to = middle;
  }
  return [
    from,
    to,
    MathUtils.clamp(MathUtils.inverseLerp(keys[from] as number, keys[to] as number, fraction - JUMP / 2), 0, 1),
  ];
}

function keyAt({ node, factor, drivers }: Target, time: number, seconds: number): number[] {
  const stored = storedFields(node);
  const pose = factor.poseOf({
    vector(field) {
      const driver = drivers.get(field);
      if (!driver) return stored.vector(field);
      const [from, to, ratio] = spanAt(driver, time, seconds);
      const values = numbersOf(driver.interpolator, 'keyValue');
      return new Vector3().fromArray(values, from * 3).lerp(new Vector3().fromArray(values, to * 3), ratio);
    },
    rotation(field) {
      const driver = drivers.get(field);
      if (!driver) return stored.rotation(field);
      const [from, to, ratio] = spanAt(driver, time, seconds);
      const values = numbersOf(driver.interpolator, 'keyValue');
      return rotationAt(values, from).slerp(rotationAt(values, to), ratio);
    },
  });
  return pose.flatMap((part) => [...part]);
}

/** Returns null if the channel would have too many keys. */
function channelOf(target: Target, seconds: number, builder: ModelBuilder): Channel | null {
  const unsorted = new Set([0, seconds]);
  for (const driver of target.drivers.values()) {
    const [keys, cycles, start] = [keysOf(driver), cyclesIn(seconds, driver), startOf(driver)];
    if (!(keys.length * cycles <= MAX_KEYS_IN_A_CHANNEL)) return null;
    builder.reserve(keys.length * cycles * NUMBERS_PER_KEY);
    for (let cycle = 0; cycle < cycles; cycle++) {
      for (const key of keys) unsorted.add(MathUtils.euclideanModulo((cycle + start + key) / cycles, 1) * seconds);
    }
  }
  const times = Float64Array.from(unsorted).sort();
  const values = new Float64Array(times.length * NUMBERS_PER_KEY);
  for (const [index, time] of times.entries()) values.set(keyAt(target, time, seconds), index * NUMBERS_PER_KEY);
  return values.every(Number.isFinite) ? { target: target.id, times, values } : null;
}

/** Collects the moving transforms of a model and of the files that it includes, which all play at once. */
export class ClipBuilder {
  readonly #builder: ModelBuilder;
  readonly #targets: Target[] = [];

  constructor(builder: ModelBuilder) {
    this.#builder = builder;
  }

  /** Returns the `id` for the node that holds one factor of a `Transform`, or undefined if that does not move. */
  add(node: VrmlNode, factor: Factor, all: Drivers): number | undefined {
    const drivers = new Map([...all].filter(([field]) => factor.movedBy.includes(field)));
    if (drivers.size === 0) return undefined;
    const id = this.#builder.createId();
    this.#targets.push({ id, node, factor, drivers });
    return id;
  }

  finish(): void {
    if (this.#targets.length === 0) return;
    const seconds = commonPeriod(this.#targets.flatMap(({ drivers }) => [...drivers.values()].map(cycleOf)));
    const channels = this.#targets.flatMap((target) => {
      const channel = channelOf(target, seconds, this.#builder);
      if (!channel) {
        this.#builder.warnUnsupported(
          target.node,
          'The motion of a Transform has invalid or too many keys, and is not played.',
        );
      }
      return channel ?? [];
    });
    this.#builder.addClip({ name: 'timers', seconds, channels });
  }
}
