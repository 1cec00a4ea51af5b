/** Decides which values are black and white in a page of measurements, and scales the samples to that range. */
import type { Levels } from '../color/levels.ts';
import type { Directory } from './directory.ts';
import type { Layout } from './layout.ts';
import type { Samples } from './unpack.ts';

export interface Range {
  readonly low: number;
  readonly high: number;
}

/** This is set if the range is a guess, and tells whether it spans all the values or cuts some off. */
type Guess = 'stretched' | 'clipped' | null;

interface Extent extends Range {
  /** This is the share of the values other than 0 that lie between 0 and 1. */
  readonly unitShare: number;
}

/** Sharpening and resampling take values this far outside 0 to 1 in a picture that is meant to lie within. */
const OVERSHOOT = 0.1;
/** Values that fill less than this share of a range would look almost uniform in it. */
const LEAST_SHARE = 1 / 16;
/** GIS programs mark a missing value with the lowest or highest number of 32 bits, often without saying so. */
const HUGE = 1e38;

export function rangeOfType({ type, bits }: Pick<Layout, 'type' | 'bits'>): Range {
  if (type === 'float') return { low: 0, high: 1 };
  return type === 'signed' ? { low: -(2 ** (bits - 1)), high: 2 ** (bits - 1) - 1 } : { low: 0, high: 2 ** bits - 1 };
}

/** Returns the value that GDAL's tag gives to pixels without data, as `samples` would store it, or NaN. */
export function noDataOf(page: Directory, { type, bits }: Layout): number {
  const value = Number.parseFloat(new TextDecoder().decode(page.bytes('noData') ?? undefined));
  return type === 'float' && bits <= 32 ? Math.fround(value) : value;
}

export function isMissing(value: number, noData: number): boolean {
  return value === noData || !(Math.abs(value) < HUGE);
}

function extentOf(samples: Samples, noData: number): Extent {
  let [low, high, nonZero, withinUnit] = [Number.POSITIVE_INFINITY, Number.NEGATIVE_INFINITY, 0, 0];
  for (let at = 0; at < samples.length; at++) {
    const value = samples[at] as number;
    if (isMissing(value, noData)) continue;
    if (value < low) low = value;
    if (value > high) high = value;
    if (value !== 0) nonZero++;
    if (value > 0 && value <= 1) withinUnit++;
  }
  return { low, high, unitShare: withinUnit / nonZero };
}

/** With `asStored`, values that fit the usual range of their type keep it, however dark they are. */
export function chooseRange(
  samples: Samples,
  page: Directory,
  layout: Layout,
  asStored: boolean,
): Range & { guess: Guess } {
  const { type, bits, model } = layout;
  const usual = { ...rangeOfType(layout), guess: null };
  const isColor = model === 'rgb';
  const isMeasured = isColor || model === 'blackIsZero' || model === 'whiteIsZero';
  if (!isMeasured || (type === 'unsigned' && bits <= 8)) return usual;
  const { low, high, unitShare } = extentOf(samples, noDataOf(page, layout));
  if (!(high > low)) return usual;
  const fills = (range: Range, share: number): boolean => high - low >= share * (range.high - range.low);

  if (asStored && low >= usual.low && high <= usual.high) return usual;
  if (type === 'unsigned' && high >= LEAST_SHARE * usual.high) return usual;
  if (type === 'signed' && low < 0 && fills(usual, 1 / 4)) return usual;
  if (type === 'float' && low >= -OVERSHOOT && high <= 1 + OVERSHOOT && high >= LEAST_SHARE) return usual;
  const stated = { low: page.number('minValue', Number.NaN), high: page.number('maxValue', Number.NaN) };
  if (stated.low <= low && stated.high >= high && fills(stated, LEAST_SHARE)) return { ...stated, guess: null };
  if (type === 'float' && isColor && high > 1) {
    // A rendering or an HDR photograph has a few highlights above white.
    if (unitShare >= 1 / 2) return { ...usual, guess: 'clipped' };
    if (low >= 0 && high > 127 && high <= 255) return { low: 0, high: 255, guess: 'stretched' };
  }
  // Raising the black of a colour picture would change its hues.
  return { low: isColor ? Math.min(0, low) : low, high, guess: 'stretched' };
}

/** `low` becomes 0 and `high` the highest level, so swapping them inverts the picture. It may return `samples` itself. */
export function levelsOf(samples: Samples, { low, high }: Range): Levels {
  const isNarrow = samples.BYTES_PER_ELEMENT === 1;
  const max = isNarrow ? 0xff : 0xffff;
  if (low === 0 && high === max && (samples instanceof Uint8Array || samples instanceof Uint16Array)) return samples;
  const levels = isNarrow ? new Uint8Array(samples.length) : new Uint16Array(samples.length);
  const scale = max / (high - low);
  for (let at = 0; at < levels.length; at++) {
    levels[at] = Math.min(max, Math.max(0, ((samples[at] as number) - low) * scale + 0.5));
  }
  return levels;
}
