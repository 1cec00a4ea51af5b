import type { Problem } from '../../../../schema/diagnostics/diagnostic.ts';
import type { Samples, Voxels } from '../description.ts';
import { note } from './notes.ts';
import { bytesPer, type Numbers, type NumberType } from './numbers.ts';

export type Scale = Pick<Voxels, 'slope' | 'intercept'>;
export type ScaledSamples = Scale & Pick<Voxels, 'samples'>;

const MOST_UINT16 = 0xffff;

/** Replaces what is not finite: +∞ by the highest value, and −∞ and NaN by the lowest. Adds a note if there was any. */
export function replaceNonFinite(samples: Float32Array, notes: Problem[]): void {
  let [low, high, count] = [Number.POSITIVE_INFINITY, Number.NEGATIVE_INFINITY, 0];
  for (let at = 0; at < samples.length; at++) {
    const value = samples[at] as number;
    if (!Number.isFinite(value)) count++;
    else {
      if (value < low) low = value;
      if (value > high) high = value;
    }
  }
  if (count === samples.length) samples.fill(0);
  for (let at = 0; count > 0 && at < samples.length; at++) {
    const value = samples[at] as number;
    if (!Number.isFinite(value)) samples[at] = value > 0 ? high : low;
  }
  const message = `${count} of the volume's values are infinite or not numbers. They get its lowest value, or its highest for +∞.`;
  if (count > 0) notes.push(note('volume-not-finite', message, 'Nothing needs doing if they mark empty space.'));
}

/**
 * Collects a file's numbers in the smallest array that keeps all their bits. Integers of 8 and 16 bits keep their size.
 * Wider numbers get 16 bits for as long as they are whole and lie within 65,535 of each other, and floats after that.
 */
export class SampleStore {
  readonly #type: NumberType;
  /** Until `finish`, an array of integers holds only the low bits of each number. */
  #samples: Samples;
  #filled = 0;
  #low = Number.POSITIVE_INFINITY;
  #high = Number.NEGATIVE_INFINITY;

  /** The caller must have checked the size. */
  constructor(type: NumberType, count: number) {
    this.#type = type;
    this.#samples = bytesPer(type) === 1 ? new Uint8Array(count) : new Uint16Array(count);
  }

  append(values: Numbers): void {
    if (bytesPer(this.#type) > 2 && this.#samples instanceof Uint16Array) this.#widenFor(values);
    this.#samples.set(values, this.#filled);
    this.#filled += values.length;
  }

  #widenFor(values: Numbers): void {
    let [low, high, isWhole] = [this.#low, this.#high, true];
    for (let at = 0; isWhole && at < values.length; at++) {
      const value = values[at] as number;
      if (value < low) low = value;
      if (value > high) high = value;
      isWhole = Number.isSafeInteger(value);
    }
    if (isWhole && high - low <= MOST_UINT16) {
      [this.#low, this.#high] = [low, high];
      return;
    }
    const [narrow, base, floats] = [this.#samples, this.#low, new Float32Array(this.#samples.length)];
    for (let at = 0; at < this.#filled; at++) floats[at] = base + (((narrow[at] as number) - base) & MOST_UINT16);
    this.#samples = floats;
  }

  /** Returns the number that a sample of 0 will stand for. */
  #base(): number {
    if (bytesPer(this.#type) > 2) return this.#low >= 0 && this.#high <= MOST_UINT16 ? 0 : this.#low;
    return this.#type === 'int8' ? -0x80 : this.#type === 'int16' ? -0x8000 : 0;
  }

  /** The scale is that of the file's numbers, and its slope may be negative. */
  finish({ slope, intercept }: Scale, notes: Problem[]): ScaledSamples {
    const samples = this.#samples;
    if (samples instanceof Float32Array) {
      for (let at = 0; slope < 0 && at < samples.length; at++) samples[at] = -(samples[at] as number);
      replaceNonFinite(samples, notes);
      return { samples, slope: Math.abs(slope), intercept };
    }
    // The array's type drops the high bits of each difference, so that what remains is the distance from `zero`.
    const zero = this.#base() + (slope < 0 ? 256 ** samples.BYTES_PER_ELEMENT - 1 : 0);
    const [sign, lowBits] = [Math.sign(slope), zero & MOST_UINT16];
    if (lowBits !== 0 || sign < 0) {
      for (let at = 0; at < samples.length; at++) samples[at] = Math.imul(sign, (samples[at] as number) - lowBits);
    }
    return { samples, slope: Math.abs(slope), intercept: intercept + zero * slope };
  }
}
