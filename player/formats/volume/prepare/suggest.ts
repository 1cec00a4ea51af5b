/** Finds a preset, a window and a level from a volume's values. */

import { rangeOf } from '../common/range.ts';
import type { VolumeDescription } from '../description.ts';
import type { Grid, Suggestion } from './prepared.ts';

const BINS = 1024;
/** These are in Hounsfield units: air lies below the first, and bone above the second. */
const [AIR, BONE] = [-800, 300];
/** A CT is shown as bone if at least this share of its voxels is. */
const LEAST_BONE = 0.002;
/** This share of the voxels at each end of the range does not count, so that a few wild ones do not spoil the window. */
const OUTLIERS = 0.002;
/** The `mri` preset leaves this share of its window clear. */
export const CLEAR_SHARE = 0.15;

/** The counts of values in equal bins. */
class Histogram {
  readonly counts = new Float64Array(BINS + 1);
  readonly #low: number;
  readonly #width: number;

  constructor({ samples, slope, intercept }: Grid, [low, high]: readonly [number, number]) {
    [this.#low, this.#width] = [low, (high - low) / BINS || 1];
    const [factor, offset] = [slope / this.#width, (intercept - low) / this.#width + 0.5];
    for (let at = 0; at < samples.length; at++)
      (this.counts[Math.max(0, Math.min(BINS, Math.floor((samples[at] as number) * factor + offset)))] as number)++;
  }

  valueAt(bin: number): number {
    return this.#low + bin * this.#width;
  }

  /** Returns the bin below which lies this share of the values that are in the bins from `first` to `last`. */
  quantile(share: number, first = 0, last = BINS): number {
    const counts = this.counts.subarray(first, last + 1);
    let left = share * counts.reduce((sum, count) => sum + count, 0);
    for (const [bin, count] of counts.entries()) {
      left -= count;
      if (count > 0 && left <= 0) return first + bin;
    }
    return last;
  }

  shareBetween(low: number, high: number): number {
    const within = this.counts.filter((_, bin) => this.valueAt(bin) >= low && this.valueAt(bin) <= high);
    return within.reduce((sum, count) => sum + count, 0) / this.counts.reduce((sum, count) => sum + count, 0);
  }

  /** Returns the place that best parts the bins into two classes, by Otsu's method. In a gap it is the gap's middle. */
  split(): number {
    const total = this.counts.reduce((sum, count) => sum + count, 0);
    const moment = this.counts.reduce((sum, count, bin) => sum + count * bin, 0);
    let [below, momentBelow, best, first, last] = [0, 0, 0, 0, 0];
    for (const [bin, count] of this.counts.entries()) {
      [below, momentBelow] = [below + count, momentBelow + count * bin];
      if (below === 0 || below === total) continue;
      const spread = below * (total - below) * (momentBelow / below - (moment - momentBelow) / (total - below)) ** 2;
      if (spread > best) [best, first] = [spread, bin];
      if (spread === best) last = bin;
    }
    return (first + last + 1) / 2;
  }
}

/** Returns a histogram whose range leaves out the values that lie far from nearly all others. */
function histogramOf(grid: Grid): Histogram {
  const toValue = (sample: number): number => sample * grid.slope + grid.intercept;
  const [least, most] = rangeOf(grid.samples);
  let histogram = new Histogram(grid, [toValue(least), toValue(most)]);
  for (let round = 0; round < 4; round++) {
    const [first, last] = [histogram.quantile(OUTLIERS / 10), histogram.quantile(1 - OUTLIERS / 10)];
    if (last - first > BINS / 8) break;
    const range = [Math.max(toValue(least), histogram.valueAt(first - 1)), histogram.valueAt(last + 1)] as const;
    const narrower = new Histogram(grid, range);
    // If all the other values are one and the same, the few are the matter.
    if (narrower.quantile(OUTLIERS) === narrower.quantile(1 - OUTLIERS) && grid.samples.BYTES_PER_ELEMENT < 4) break;
    histogram = narrower;
  }
  return histogram;
}

export function suggestionFor(grid: Grid, modality: VolumeDescription['modality']): Suggestion {
  const histogram = histogramOf(grid);
  const split = histogram.split();
  const lastOfBackground = Math.ceil(split) - 1;
  const lowest = histogram.valueAt(histogram.quantile(OUTLIERS));
  const background = histogram.valueAt(histogram.quantile(0.5, 0, lastOfBackground));
  const high = histogram.valueAt(histogram.quantile(1 - OUTLIERS, lastOfBackground + 1));
  const level = histogram.valueAt(split);
  // The window starts late enough for the preset to hide the noise of the background.
  const noise = (background + level) / 2;
  const low = Math.max(lowest, (noise - CLEAR_SHARE * high) / (1 - CLEAR_SHARE));
  const window = [low, high > low ? high : low + 1] as const;

  // NRRD and NIfTI do not name their scanner, but only a CT has much air at about −1000 and much tissue at about 0.
  const hasAir = histogram.shareBetween(-3100, AIR) > 0.02;
  const isCt =
    modality === 'ct'
      ? lowest < 0
      : modality === null &&
        hasAir &&
        histogram.shareBetween(-200, 3100) > 0.01 &&
        histogram.shareBetween(-1100, AIR) > 0.01;
  if (!isCt) return { preset: 'mri', window, level };
  const hasBone = histogram.shareBetween(BONE, Infinity) >= LEAST_BONE;
  return hasBone ? { preset: 'bone', window, level: BONE } : { preset: 'soft-tissue', window, level };
}
